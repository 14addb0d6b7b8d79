project('morula', 'c', 'cpp',
  version: '0.1.0',
  license: 'Apache-2.0',
  meson_version: '>=1.0.0',
  default_options: [
    'cpp_std=c++20',
    'optimization=2',
    'debug=false',
    'warning_level=2',
    'werror=true',
    'b_pie=true',
    'b_lundef=false',
    'pkgconfig.relocatable=true',
  ],
)

cpp = meson.get_compiler('cpp')
add_project_arguments(
  '-gline-tables-only',
  # Stack walks follow frame pointers through the runtime's own frames.
  '-fno-omit-frame-pointer',
  '-momit-leaf-frame-pointer',
  # The runtime reads Java's memory under several types.
  '-fno-strict-aliasing',
  '-fno-semantic-interposition',
  '-ftls-model=initial-exec',
  '-fpch-instantiate-templates',
  # Lets a compiler cache share precompiled headers between checkouts.
  '-Xclang', '-fno-pch-timestamp',
  '-Wno-invalid-offsetof',
  '-Wno-missing-field-initializers',
  language: 'cpp',
)
if get_option('b_sanitize') != 'none'
  add_project_arguments('-fno-sanitize-recover=all', '-D_GLIBCXX_ASSERTIONS', language: 'cpp')
endif
if get_option('libfuzzer')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'cpp')
endif

root_include = include_directories('.')
common_pch = meson.project_source_root() / 'scripts/pch/common.h'
tests_pch = meson.project_source_root() / 'scripts/pch/tests.h'
threads_dep = dependency('threads')
# dexfmt/fmt_library.cc holds its code.
fmt_dep = dependency('fmt').partial_dependency(compile_args: true)
zlib_dep = dependency('zlib')
xxhash_dep = dependency('libxxhash', static: true)

# Each library depends only on those before it.
subdir('dexfmt')
subdir('classlinker')
subdir('runtime')
subdir('zygote')
subdir('cli')
subdir('packaging')
if get_option('tests')
  subdir('tests')
  subdir('benchmarks')
endif
