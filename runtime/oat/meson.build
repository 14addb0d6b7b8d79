runtime_sources += files(
  'oat_code.cc',
  'oat_compiler.cc',
  'oat_files.cc',
  'oat_keys.cc',
  'oat_linker.cc',
  'oat_selection.cc',
)
