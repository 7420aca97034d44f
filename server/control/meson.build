server_sources += files(
  'alerts.c',
  'control.c',
  'machine.c',
  'operations.c',
  'playheads.c',
  'schedules.c',
)
