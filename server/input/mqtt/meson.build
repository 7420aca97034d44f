server_sources += files('broker.c', 'commands.c', 'mqtt.c', 'state.c', 'topic.c')
server_deps += dependency('libmosquitto', version: '>= 2.0')
