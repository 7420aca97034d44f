server_sources += files('identity.c', 'secret.c', 'throttle.c')
