server_sources += files('frame_loop.c', 'output.c', 'play_sample.c', 'play_tracker.c')
