cli_sources = files(
  'aot.cc',
  'cache.cc',
  'compile.cc',
  'compile_inputs.cc',
  'doctor.cc',
  'dump.cc',
  'input_classes.cc',
  'java_home.cc',
  'javac.cc',
  'javac_launcher.cc',
  'layout.cc',
  'main.cc',
  'profile.cc',
  'run.cc',
  'verify.cc',
  'warm.cc',
  'zygote.cc',
  'zygote_report.cc',
  'zygote_serve.cc',
)
cli_deps = [
  classlinker_dep,
  dexfmt_dep,
  runtime_dep,
  zygote_dep,
]

# CLI11 is slow to optimise, and parses only a few words.
option_parser_lib = static_library('morula-option-parser', 'option_parser.cc',
  include_directories: root_include, override_options: ['optimization=0'],
  dependencies: dependency('CLI11'))

# The JDK's native libraries find the JVM_* functions in the executable itself, which goes by
# libjvm.so's name. The compiler plug-in finds the runtime there too, so it is linked whole.
libjvm_link_args = [
  '-Wl,-soname,libjvm.so',
  # Otherwise each of a zygote's children would bind the same functions again.
  '-Wl,-z,now',
  '-Wl,--version-script=' + meson.current_source_dir() / 'libjvm.map',
]
morula_exe = executable('morula', cli_sources, cpp_pch: common_pch,
  cpp_args: '-DMORULA_VERSION="@0@"'.format(meson.project_version()),
  dependencies: cli_deps, link_with: option_parser_lib,
  link_whole: [runtime_lib, classlinker_lib, dexfmt_lib], link_args: libjvm_link_args,
  link_depends: ['libjvm.map', compiler_plugin], export_dynamic: true, install: true)

# It links no library at all: starting the C library costs as much as a whole launch.
launch_exe = executable('morula-launch', 'launch.cc', launch_sources,
  include_directories: root_include, pie: false,
  cpp_args: ['-fno-builtin', '-fno-exceptions', '-fno-stack-protector', '-fno-pic', '-U_FORTIFY_SOURCE',
             '-U_GLIBCXX_ASSERTIONS', '-fno-asynchronous-unwind-tables', '-fno-sanitize=all',
             '-ffunction-sections'],
  link_args: ['-static', '-nostdlib', '-Wl,--gc-sections,--no-rosegment,-z,norelro'],
  override_options: ['b_pie=false', 'b_sanitize=none', 'b_coverage=false', 'b_lundef=true',
                     'optimization=s'],
  install: true)
