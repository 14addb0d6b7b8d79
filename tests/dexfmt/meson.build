# The ClassLinker's tests and the benchmarks write class files too.
class_file_builder_dep = declare_dependency(
  link_with: static_library('class-file-builder', 'class_file_builder.cc', dependencies: dexfmt_dep,
    override_options: ['optimization=0']),
  dependencies: dexfmt_dep)

dexfmt_test = executable('dexfmt_test',
  files(
    'dex_file_test.cc',
    'hash_test.cc',
    'text_test.cc',
    'translator_test.cc',
    'zip_test.cc',
  ),
  cpp_pch: tests_pch, dependencies: [class_file_builder_dep, gtest_dep],
  override_options: ['optimization=0'])
test('dexfmt', dexfmt_test, protocol: 'gtest', timeout: 300)
