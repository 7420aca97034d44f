server_sources += [api_description, web_assets, files('http.c', 'listen.c')]
server_deps += dependency('libmicrohttpd')
