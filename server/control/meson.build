server_sources += files(
  'accounts.c',
  'alerts.c',
  'control.c',
  'font_edits.c',
  'machine.c',
  'operations.c',
  'playheads.c',
  'reset.c',
  'restore.c',
  'schedules.c',
)
