server_sources += files(
  'draw_pool.c',
  'frame_loop.c',
  'output.c',
  'play_sample.c',
  'play_tracker.c',
  'playout.c',
)
