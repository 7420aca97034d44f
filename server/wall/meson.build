server_sources += files('cut.c')
