cli_sources = files(
  'aot.cc',
  'cache.cc',
  'compile.cc',
  'compile_inputs.cc',
  'dump.cc',
  'input_classes.cc',
  'javac.cc',
  'layout.cc',
  'main.cc',
  'profile.cc',
  'run.cc',
  'verify.cc',
)
cli_deps = [
  classlinker_dep,
  dexfmt_dep,
  runtime_dep,
]

# CLI11 is slow to optimise, and parses only a few words.
option_parser_lib = static_library('morula-option-parser', 'option_parser.cc',
  include_directories: root_include, override_options: ['optimization=0'],
  dependencies: dependency('CLI11'))

# The JDK's native libraries find the JVM_* functions in the executable itself, which goes by
# libjvm.so's name. The compiler plug-in finds the runtime there too, so it is linked whole.
libjvm_link_args = [
  '-Wl,-soname,libjvm.so',
  '-Wl,--version-script=' + meson.current_source_dir() / 'libjvm.map',
]
morula_exe = executable('morula', cli_sources, cpp_pch: common_pch,
  cpp_args: '-DMORULA_VERSION="@0@"'.format(meson.project_version()),
  dependencies: cli_deps, link_with: option_parser_lib,
  link_whole: [runtime_lib, classlinker_lib, dexfmt_lib], link_args: libjvm_link_args,
  link_depends: ['libjvm.map', compiler_plugin], export_dynamic: true, install: true)
