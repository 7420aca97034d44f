# Each folder adds its files, and the libraries that only it uses.
server_sources = files('kinds.c')
server_deps = [proto, dependency('jansson', version: '>= 2.14')]

subdir('resource')
subdir('time')
subdir('values')
subdir('items')
subdir('model')
subdir('schedule')
subdir('import')
reading_sources = server_sources # those so far, which tests/fuzz builds on their own
subdir('access')
subdir('wall')
subdir('jail')
subdir('text')
subdir('media')
subdir('render')
subdir('store')
subdir('control')
subdir('link')
subdir('recordings')
subdir('play')
subdir('live')
subdir('frontends')
subdir('http')
subdir('api')

server = declare_dependency(
  link_with: static_library('server', server_sources, dependencies: server_deps),
  dependencies: server_deps,
)

server_program = executable('lampwall-server', 'demo.c', 'main.c',
  dependencies: server,
  install: true,
  install_tag: 'server',
)
