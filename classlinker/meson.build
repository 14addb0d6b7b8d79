classlinker_sources = files(
  'access_check.cc',
  'class.cc',
  'class_linker.cc',
  'class_listing.cc',
  'class_loader.cc',
  'class_table.cc',
  'define_class.cc',
  'dispatch_tables.cc',
  'field_layout.cc',
  'initialize_class.cc',
  'linear_alloc.cc',
  'link_code.cc',
  'load_members.cc',
  'loader_constraints.cc',
  'low_memory.cc',
  'member_lookup.cc',
  'offline_linker.cc',
  'resolver.cc',
  'supertypes.cc',
  'verifier/missing_classes.cc',
  'verifier/open_assumptions.cc',
  'verifier/verifier.cc',
  'verifier/verify_container.cc',
)

class_path_lib = static_library('morula-class-path',
  files(
    'analysis/control_flow.cc',
    'analysis/liveness.cc',
    'analysis/register_type.cc',
    'analysis/type_inference.cc',
    'analysis/type_rules.cc',
    'cache_files.cc',
    'cache_store.cc',
    'class_file_cache.cc',
    'class_path.cc',
    'container_image.cc',
    'jar_reader.cc',
    'jdk_image.cc',
    'jdk_locator.cc',
    'sorted_table.cc',
    'untranslated_jar.cc',
    'verifier/verify_dex.cc',
  ),
  cpp_pch: common_pch, dependencies: dexfmt_dep)

hash_objects = find_program('../scripts/hash-objects')
image_maker_hash = custom_target('image-maker-hash',
  input: [dexfmt_lib.extract_all_objects(recursive: true),
          class_path_lib.extract_all_objects(recursive: true)],
  output: 'image_maker_hash.cc', capture: true,
  command: [hash_objects, 'kImageMakerHash', '@INPUT@'])

classlinker_lib = static_library('morula-classlinker', classlinker_sources, image_maker_hash,
  cpp_pch: common_pch,
  link_whole: class_path_lib, dependencies: dexfmt_dep, install: true)
classlinker_dep = declare_dependency(link_with: classlinker_lib, dependencies: dexfmt_dep)
