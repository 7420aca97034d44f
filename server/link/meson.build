server_sources += files(
  'admission.c',
  'fallback_plan.c',
  'link.c',
  'node_protocol.c',
  'node_registration.c',
  'online_set.c',
  'peers.c',
  'router.c',
  'tile_packet.c',
  'transfer.c',
  'window.c',
)
