server_sources += files('prerender.c', 'standby_builder.c')
