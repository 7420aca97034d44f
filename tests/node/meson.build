node_support = declare_dependency(
  link_with: static_library('node-test-support', 'child.c', dependencies: support),
  dependencies: [node_core, support],
)

foreach name : [
  'display',
  'hub75',
  'link',
  'main',
  'ppm',
  'queue',
  'sim',
  'spec',
]
  test(name, executable(name, name + '.c', dependencies: node_support),
    suite: 'node',
    depends: node_program,
    env: {'LAMPWALL_NODE': node_program.full_path()},
    timeout: 180,
  )
endforeach
