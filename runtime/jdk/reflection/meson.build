runtime_sources += files(
  'annotation_bytes.cc',
  'array_natives.cc',
  'class_attributes.cc',
  'class_natives.cc',
  'constant_pool.cc',
  'member_natives.cc',
  'nesting_natives.cc',
  'reflection_objects.cc',
  'reflective_calls.cc',
)
