# The benchmarks define classes in the same way.
linker_world_dep = declare_dependency(
  link_with: static_library('linker-world', 'linker_world.cc', dependencies: classlinker_dep,
    override_options: ['optimization=0']),
  dependencies: classlinker_dep)

classlinker_test = executable('classlinker_test',
  files(
    'class_file_cache_test.cc',
    'define_class_test.cc',
    'dispatch_test.cc',
    'initialize_class_test.cc',
    'resolver_test.cc',
    'verifier_test.cc',
  ),
  cpp_pch: tests_pch, dependencies: [linker_world_dep, class_file_builder_dep, gtest_dep],
  override_options: ['optimization=0'])
test('classlinker', classlinker_test, protocol: 'gtest', timeout: 300)
