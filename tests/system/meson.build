system_deps = [server_support, dependency('libcurl')]
system_support = declare_dependency(
  link_with: static_library('system-support', 'client.c', 'rig.c', dependencies: system_deps),
  dependencies: system_deps,
)

foreach name : [
  'alerts',
  'api',
  'classic_boards',
  'color',
  'files',
  'link',
  'plays',
  'refresh',
  'wall',
]
  test(name, executable(name, name + '.c', dependencies: system_support),
    suite: 'system',
    depends: [node_program, server_program],
    env: {
      'LAMPWALL_NODE': node_program.full_path(),
      'LAMPWALL_SERVER': server_program.full_path(),
    },
    timeout: 300,
  )
endforeach
