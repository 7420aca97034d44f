server_sources += files('account.c', 'identity.c', 'secret.c', 'throttle.c')
