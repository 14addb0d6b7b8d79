gtest_dep = [dependency('gtest', main: true), dependency('gmock')]

subdir('dexfmt')
subdir('classlinker')
subdir('runtime')
subdir('fuzz')
subdir('zygote')
