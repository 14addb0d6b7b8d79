runtime_sources += files(
  'boot.cc',
  'boxing.cc',
  'exceptions.cc',
  'file_descriptors.cc',
  'heap_support.cc',
  'intern_table.cc',
  'java_threads.cc',
  'launcher.cc',
  'launcher_queries.cc',
  'members.cc',
  'method_annotations.cc',
  'platform_strings.cc',
  'strings.cc',
  'trusted_fields.cc',
)

subdir('dalvik')
subdir('diagnostics')
subdir('fork')
subdir('invoke')
subdir('loading')
subdir('management')
subdir('natives')
subdir('reflection')
