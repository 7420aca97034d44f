server_sources += files(
  'output.c',
  'pace.c',
  'prerender.c',
  'projector.c',
  'sighting.c',
  'tally.c',
  'understudy.c',
)
