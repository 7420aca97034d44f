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
field_sources = server_sources # those so far hold every kind's fields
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

server_library = static_library('server', server_sources, dependencies: server_deps)
server = declare_dependency(link_with: server_library, dependencies: server_deps)

server_program = executable('lampwall-server', 'demo.c', 'main.c',
  dependencies: server,
  install: true,
  install_tag: 'server',
)

# Not from the whole library, whose description of the API may not build until this has run.
describe_fields = executable('describe-fields', 'describe_fields.c',
  objects: server_library.extract_objects(field_sources),
  dependencies: server_deps,
)
run_target('renew-fields',
  command: [
    'sh', '-c', '"$0" >"$1.new" && mv "$1.new" "$1"',
    describe_fields,
    meson.project_source_root() / 'schema/fields.json',
  ],
)
