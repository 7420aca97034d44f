server_sources += files('jail.c')
server_deps += dependency('libseccomp')
