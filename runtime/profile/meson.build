runtime_sources += files(
  'class_layout.cc',
  'class_times.cc',
  'event_log.cc',
  'html_report.cc',
  'json_reports.cc',
  'method_activity.cc',
  'oat_coverage.cc',
  'page_map.cc',
  'profile.cc',
  'profiler.cc',
  'resident_pages.cc',
  'text_reports.cc',
)
runtime_deps += [dependency('nlohmann_json'), zlib_dep]

# The parts of the HTML report, each as a C++ string literal.
page_parts = {
  'page.html': ['page/page.html'],
  'page.css': ['page/page.css'],
  'page.js': ['page/common.js', 'page/flame_chart.js', 'page/class_table.js', 'page/page_map.js',
              'page/main.js'],
}
foreach name, inputs : page_parts
  configure_file(input: inputs, output: name + '.inc', capture: true,
    command: ['sh', '-c', 'printf \'R"page(\'; cat "$@"; echo \')page"\'', 'sh', '@INPUT@'])
endforeach
