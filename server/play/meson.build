server_sources += files('output.c', 'projector.c', 'sighting.c', 'tally.c')
