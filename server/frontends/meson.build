server_sources += files('device.c', 'frontends.c', 'sign.c')

subdir('keyboard')
subdir('mqtt')
subdir('serial')
