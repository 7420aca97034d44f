server_sources += files(
  'output.c',
  'pace.c',
  'projector.c',
  'sighting.c',
  'tally.c',
)
