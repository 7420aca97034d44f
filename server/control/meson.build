server_sources += files(
  'alerts.c',
  'control.c',
  'operations.c',
  'playheads.c',
)
