server_sources += files(
  'admission.c',
  'link.c',
  'parcel.c',
  'peers.c',
  'registrar.c',
  'router.c',
  'talk.c',
  'window.c',
)
