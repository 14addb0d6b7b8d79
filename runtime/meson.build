# Each subfolder adds its files to runtime_sources.
runtime_sources = files(
  'call.cc',
  'catch_search.cc',
  'fatal.cc',
  'fault_report.cc',
  'stack_walk.cc',
)

jdk_home = run_command('sh', '-c',
  'for home in "$JAVA_HOME" /usr/lib/jvm/*17*; do [ -f "$home/include/jni.h" ] && echo "$home" && exit; done; exit 1',
  check: false).stdout().strip()
if jdk_home == ''
  error('jni.h was not found: install openjdk-17-jdk-headless, or set JAVA_HOME')
endif
jni_dep = declare_dependency(
  compile_args: ['-isystem', jdk_home / 'include', '-isystem', jdk_home / 'include/linux'])
runtime_deps = [classlinker_dep, jni_dep, dependency('dl')]

subdir('heap')
subdir('threads')
subdir('interpreter')
subdir('jni')
subdir('jdk')
subdir('jit')
subdir('compiler')
subdir('oat')
subdir('options')
subdir('usage')
subdir('profile')

runtime_code = static_library('morula-runtime-code', runtime_sources, cpp_pch: common_pch,
  dependencies: runtime_deps)
# It keys OAT files.
runtime_hash = custom_target('runtime-hash',
  input: [dexfmt_lib.extract_all_objects(recursive: true),
          classlinker_lib.extract_all_objects(recursive: true),
          runtime_code.extract_all_objects(recursive: true),
          compiler_plugin.extract_all_objects(recursive: true)],
  output: 'runtime_hash.cc', capture: true,
  command: [hash_objects, 'kRuntimeHash', '@INPUT@'])
runtime_lib = static_library('morula-runtime', runtime_hash, link_whole: runtime_code)
runtime_dep = declare_dependency(link_with: runtime_lib, dependencies: runtime_deps)
