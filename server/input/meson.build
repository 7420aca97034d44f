server_sources += files('device.c', 'sign.c', 'ways.c')

subdir('keyboard')
subdir('live')
subdir('mqtt')
subdir('serial')
