server_sources += files(
  'color.c',
  'lineup.c',
  'overlay.c',
  'program.c',
  'screen.c',
)

subdir('media')
subdir('text')
