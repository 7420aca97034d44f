server_sources += files('jail.c', 'jailed_child.c')
server_deps += dependency('libseccomp')
