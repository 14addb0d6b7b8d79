options_sources = files(
  'argument_text.cc',
  'command_line.cc',
  'java_options.cc',
  'text_file.cc',
  'vm_options.cc',
)
runtime_sources += options_sources
