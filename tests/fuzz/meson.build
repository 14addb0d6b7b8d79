# Each target, with the sources that it needs from above the ClassLinker. scripts/fuzz runs them
# under libFuzzer. In other builds they replay findings/TARGET, the inputs that once broke them.
fuzz_targets = {
  'class_file': [],
  'dex': [],
  'oat': [],
  'profile': [usage_profile_sources, files('../../runtime/options/text_file.cc')],
  'protocol': [wire_sources, files('../../runtime/options/text_file.cc')],
  'zip': [],
}

fs = import('fs')
replay_lib = static_library('fuzz-replay', 'replay_main.cc', dependencies: dexfmt_dep)
foreach name, sources : fuzz_targets
  fuzzer = executable(name + '_fuzzer', name + '_fuzzer.cc', sources,
    dependencies: classlinker_dep, override_options: ['optimization=0'],
    link_with: get_option('libfuzzer') ? [] : replay_lib,
    link_args: get_option('libfuzzer') ? '-fsanitize=fuzzer' : [])
  if fs.is_dir('findings' / name) and not get_option('libfuzzer')
    test(name + '_findings', fuzzer, args: meson.current_source_dir() / 'findings' / name,
      env: {'MORULA_CACHE_DIR': meson.project_build_root() / 'morula-cache'}, timeout: 300)
  endif
endforeach
