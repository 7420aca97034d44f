server_sources += files('prerender.c', 'understudy.c')
