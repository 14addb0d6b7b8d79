usage_profile_sources = files('usage_profile.cc')
runtime_sources += usage_profile_sources + files('collect_usage.cc')
