server_sources += files(
  'admission.c',
  'briefing.c',
  'census.c',
  'link.c',
  'parcel.c',
  'peers.c',
  'registrar.c',
  'router.c',
  'supply.c',
  'talk.c',
  'window.c',
)
