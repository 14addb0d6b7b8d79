runtime_sources += files(
  'child_state.cc',
  'hazards.cc',
  'library_caches.cc',
  'system_properties.cc',
)
