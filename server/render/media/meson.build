server_sources += files(
  'cache.c',
  'decoder.c',
  'format.c',
  'lab.c',
  'layout.c',
  'painter.c',
  'player.c',
  'png.c',
  'probe.c',
  'reel.c',
  'reels.c',
  'scaler.c',
  'source.c',
)
server_deps += [
  dependency('libavcodec', version: '>= 59'),
  dependency('libavformat'),
  dependency('libavutil'),
  dependency('libpng', version: '>= 1.6.21'),
  dependency('libswscale'),
]
