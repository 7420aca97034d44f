server_sources += files(
  'color.c',
)

subdir('media')
subdir('text')
