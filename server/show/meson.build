server_sources += files(
  'color.c',
  'field.c',
  'grid.c',
  'item.c',
  'kinds.c',
  'media.c',
  'node.c',
  'playhead.c',
  'playlist.c',
  'resource.c',
  'show.c',
  'wall.c',
)
