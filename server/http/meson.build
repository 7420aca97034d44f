server_sources += [
  api_description,
  web_assets,
  files('cors.c', 'exchange.c', 'http.c', 'listen.c', 'proxy.c', 'roster.c', 'tls.c'),
]
server_deps += [dependency('gnutls', version: '>= 3.6.3'), dependency('libmicrohttpd')]
