server_sources += files('tzdata.c')
