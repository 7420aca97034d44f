server_sources += [
  api_description,
  web_assets,
  files('client_table.c', 'cors.c', 'exchange.c', 'http.c', 'listen.c', 'proxy.c', 'tls.c'),
]
server_deps += [dependency('gnutls', version: '>= 3.6.3'), dependency('libmicrohttpd')]
