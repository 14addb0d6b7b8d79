runtime_sources += files(
  'collect_usage.cc',
  'usage_profile.cc',
)
