runtime_sources += files(
  'code_cache.cc',
  'code_map.cc',
  'code_unit.cc',
  'compile_queue.cc',
  'compiler.cc',
  'exit.cc',
  'helpers.cc',
  'jit.cc',
  'jit_backend.cc',
  'object_file.cc',
  'perf_map.cc',
  'symbol.cc',
)
