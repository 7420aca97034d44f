foreach name : [
  'display',
  'hub75',
  'hub75_signals',
  'layout',
  'link',
  'main',
  'packets',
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

outlets = executable('outlets', 'outlets.c',
  dependencies: [node_core, support],
  link_args: '-Wl,--wrap=ioctl',
)
test('outlets', outlets, suite: 'node')
test('outlets-veth', find_program('../../scripts/lib/with-veth'),
  args: [meson.get_external_property('emulator', []), outlets, 'veth'],
  suite: 'node',
)
