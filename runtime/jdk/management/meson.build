runtime_sources += files(
  'memory_beans.cc',
  'runtime_beans.cc',
  'thread_beans.cc',
)
