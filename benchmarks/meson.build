benchmark('classlinker', executable('class_linker_benchmark', 'classlinker/class_linker_benchmark.cc',
  dependencies: [linker_world_dep, dependency('benchmark')]), timeout: 600)
