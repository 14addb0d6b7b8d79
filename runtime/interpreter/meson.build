runtime_sources += files(
  'arithmetic_handlers.cc',
  'control_handlers.cc',
  'decoder.cc',
  'frame_scan.cc',
  'interpreter.cc',
  'invoke_handlers.cc',
  'method_body.cc',
  'object_handlers.cc',
)
