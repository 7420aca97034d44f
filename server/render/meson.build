server_sources += files(
  'bitmap.c',
  'clock.c',
  'color.c',
  'compose.c',
  'failures.c',
  'feeds.c',
  'lineup.c',
  'overlay.c',
  'pattern.c',
  'program.c',
  'score.c',
  'screen.c',
  'take.c',
  'take_draw.c',
)

subdir('media')
subdir('text')
