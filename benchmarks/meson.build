benchmark('classlinker', executable('class_linker_benchmark', 'classlinker/class_linker_benchmark.cc',
  dependencies: [linker_world_dep, dependency('benchmark')]), timeout: 600)
benchmark('zygote', executable('fork_benchmark', 'zygote/fork_benchmark.cc',
  cpp_args: ['-DMORULA_PATH="@0@"'.format(morula_exe.full_path()),
             '-DHELLO_SOURCE="@0@"'.format(meson.current_source_dir() / 'startup/Hello.java')],
  dependencies: [zygote_dep, dependency('benchmark')]),
  depends: [morula_exe, launch_exe], timeout: 600)
benchmark('growth', executable('growth_benchmark', 'classlinker/growth_benchmark.cc',
  dependencies: [linker_world_dep, class_file_builder_dep, dependency('benchmark')]), timeout: 600)
