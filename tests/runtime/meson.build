runtime_test = executable('runtime_test',
  files(
    'heap/space_test.cc',
    'heap/stack_roots_test.cc',
    'options/command_line_test.cc',
  ),
  cpp_pch: tests_pch, dependencies: [runtime_dep, gtest_dep], override_options: ['optimization=0'])
test('runtime', runtime_test, protocol: 'gtest', timeout: 300)
