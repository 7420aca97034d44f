server_sources += files('device.c', 'sign.c', 'ways.c')

subdir('live')
subdir('serial')
