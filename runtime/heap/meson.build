runtime_sources += files(
  'allocation.cc',
  'budget.cc',
  'card_scan.cc',
  'collector.cc',
  'heap.cc',
  'marker.cc',
  'refill.cc',
  'reservation.cc',
  'roots.cc',
  'space.cc',
  'stack_roots.cc',
)
