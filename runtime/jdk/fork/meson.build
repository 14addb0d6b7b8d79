runtime_sources += files(
  'changed_properties.cc',
  'child_state.cc',
  'hazards.cc',
  'library_caches.cc',
)
