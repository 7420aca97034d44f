server_sources += files(
  'png.c',
)
server_deps += [
  dependency('libavcodec', version: '>= 59'),
  dependency('libavformat'),
  dependency('libavutil'),
  dependency('libpng', version: '>= 1.6.21'),
  dependency('libswscale'),
]
