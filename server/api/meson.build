server_sources += files(
  'api.c',
  'body.c',
  'call.c',
  'match.c',
  'media.c',
  'nodes.c',
  'panels.c',
  'playlists.c',
  'resources.c',
  'routes.c',
  'server.c',
  'walls.c',
)
