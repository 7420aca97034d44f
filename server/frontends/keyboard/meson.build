server_sources += files('editor.c', 'keyboard.c', 'keys.c', 'shelf.c', 'view.c')
server_deps += dependency('xkbcommon')
