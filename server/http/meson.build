server_sources += [
  api_description,
  web_assets,
  files('exchange.c', 'http.c', 'listen.c', 'roster.c', 'tls.c'),
]
server_deps += [dependency('gnutls', version: '>= 3.6.3'), dependency('libmicrohttpd')]
