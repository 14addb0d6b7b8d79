runtime_sources += files(
  'monitor.cc',
  'monitor_table.cc',
  'parking.cc',
  'safepoint.cc',
  'stacks.cc',
  'thread.cc',
  'thread_list.cc',
)
