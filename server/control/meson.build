server_sources += files(
  'accounts.c',
  'alerts.c',
  'control.c',
  'edit.c',
  'font_edits.c',
  'machine.c',
  'operations.c',
  'pin.c',
  'playheads.c',
  'reset.c',
  'restore.c',
  'schedules.c',
)
