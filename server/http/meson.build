server_sources += [web_assets, files('http.c', 'listen.c')]
server_deps += dependency('libmicrohttpd')
