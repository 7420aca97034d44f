server_sources += files('variable.c')
