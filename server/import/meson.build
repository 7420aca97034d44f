server_sources += files(
  'body.c',
  'charset.c',
  'dates.c',
  'guess.c',
  'ical_event.c',
  'ical_read.c',
  'ical_time.c',
  'ical_timezone.c',
  'ical_write.c',
  'messages.c',
  'number.c',
  'record.c',
  'schedules.c',
  'table.c',
)
server_deps += [cc.find_library('csv', has_headers: 'csv.h'), dependency('uchardet')]
