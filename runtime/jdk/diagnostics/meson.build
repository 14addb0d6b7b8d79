runtime_sources += files(
  'held_locks.cc',
  'local_variables.cc',
  'null_pointer_message.cc',
  'thread_dump.cc',
  'thread_snapshot.cc',
)
