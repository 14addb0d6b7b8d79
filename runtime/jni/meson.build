runtime_sources += files(
  'array_functions.cc',
  'call_functions.cc',
  'class_functions.cc',
  'field_functions.cc',
  'invocation.cc',
  'java_vm.cc',
  'libraries.cc',
  'name_mangling.cc',
  'native_methods.cc',
  'object_functions.cc',
  'reference_functions.cc',
  'string_functions.cc',
)
