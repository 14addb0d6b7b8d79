zygote_test = executable('zygote_test',
  files(
    'usage_profile_test.cc',
  ),
  dependencies: [runtime_dep, gtest_dep], override_options: ['optimization=0'])
test('zygote', zygote_test, protocol: 'gtest', timeout: 300)
