dexfmt_sources = files(
  'fmt_library.cc',
  'hash.cc',
  'manifest.cc',
  'classfile/class_name.cc',
  'inflate.cc',
  'jimage.cc',
  'lookup_table.cc',
  'zip_archive.cc',
  'zip_writer.cc',
  'annotations.cc',
  'check/header_check.cc',
  'code_item.cc',
  'descriptors.cc',
  'dex_file.cc',
  'encoded_value.cc',
  'instruction.cc',
  'mapped_file.cc',
  'mutf8.cc',
  'shared_bytes.cc',
)

dexfmt_deps = [fmt_dep, zlib_dep, xxhash_dep, threads_dep]
dexfmt_lib = static_library('morula-dexfmt', dexfmt_sources,
  include_directories: root_include, dependencies: dexfmt_deps)
dexfmt_dep = declare_dependency(link_with: dexfmt_lib,
  include_directories: root_include, dependencies: dexfmt_deps)
