server_sources += files(
  'charset.c',
  'guess.c',
  'messages.c',
  'number.c',
  'record.c',
  'table.c',
)
server_deps += [cc.find_library('csv', has_headers: 'csv.h'), dependency('uchardet')]
