server_sources += files('device.c', 'sign.c', 'ways.c')

subdir('keyboard')
subdir('mqtt')
subdir('serial')
