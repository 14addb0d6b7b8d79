zygote_test = executable('zygote_test',
  files(
    'usage_profile_test.cc',
    'wire_test.cc',
  ),
  dependencies: [zygote_dep, gtest_dep], override_options: ['optimization=0'])
test('zygote', zygote_test, protocol: 'gtest', timeout: 300)
