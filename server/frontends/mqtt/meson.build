server_sources += files(
  'broker.c',
  'commands.c',
  'mqtt.c',
  'session.c',
  'state.c',
  'tls.c',
  'topic.c',
)
server_deps += dependency('libmosquitto', version: '>= 2.0')
