runtime_sources += files(
  'local_variables.cc',
  'null_pointer_message.cc',
)
