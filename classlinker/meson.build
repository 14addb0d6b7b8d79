classlinker_sources = files(
  'access_check.cc',
  'class.cc',
  'class_linker.cc',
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
  'resolver.cc',
  'supertypes.cc',
)

classlinker_lib = static_library('morula-classlinker', classlinker_sources,
  dependencies: dexfmt_dep)
classlinker_dep = declare_dependency(link_with: classlinker_lib, dependencies: dexfmt_dep)
