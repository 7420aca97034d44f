server_sources += files(
  'alerts.c',
  'control.c',
  'font_edits.c',
  'machine.c',
  'operations.c',
  'playheads.c',
  'schedules.c',
)
