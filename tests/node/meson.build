foreach name : [
  'display',
  'hub75',
  'hub75_signals',
  'layout',
  'link',
  'main',
  'ppm',
  'queue',
  'roundtrip',
  'sim',
  'spec',
]
  test(name, executable(name, name + '.c', dependencies: [node_core, support]),
    suite: 'node',
    depends: node_program,
    env: {'LAMPWALL_NODE': node_program.full_path()},
    timeout: 180,
  )
endforeach
