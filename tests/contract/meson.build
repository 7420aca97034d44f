error_table = executable('error-table', 'error_table.c', dependencies: proto)
route_table = executable('route-table', 'route_table.c', dependencies: server)

# Judged by exit status, since meson cannot read nested TAP.
foreach name : ['api', 'clients', 'errors', 'metrics', 'recipes', 'tables']
  test('contract-' + name, nodejs,
    args: ['--test-reporter=tap', files(name + '.test.js')],
    depends: [describe_fields, error_table, node_program, route_table, server_program],
    env: {'LAMPWALL_BUILD': meson.project_build_root()},
    suite: name == 'clients' ? ['contract', 'slow'] : 'contract',
    timeout: name == 'clients' ? 900 : 300, # its first run installs the generators
  )
endforeach
