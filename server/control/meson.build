server_sources += files(
  'control.c',
  'operations.c',
  'playheads.c',
)
