server_sources += files('columns.c', 'console.c', 'parser.c', 'serial.c')
