dexfmt_test = executable('dexfmt_test',
  files(
    'hash_test.cc',
  ),
  dependencies: [dexfmt_dep, gtest_dep], override_options: ['optimization=0'])
test('dexfmt', dexfmt_test, protocol: 'gtest', timeout: 300)
