server_sources += files('cut.c', 'power.c', 'shading.c')
