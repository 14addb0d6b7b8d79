runtime_sources += files(
  'exceptions.cc',
  'intern_table.cc',
  'members.cc',
  'strings.cc',
)

subdir('invoke')
