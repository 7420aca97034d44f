foreach name : [
  'display',
  'dither',
  'guardian',
  'hub75',
  'hub75_signals',
  'layout',
  'link',
  'main',
  'offline_store',
  'packets',
  'planes',
  'ppm',
  'pulse',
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

scope = static_library('scope', 'scope.c', dependencies: [node_core, support])
foreach name : ['classic', 'classic_light', 'tv_wall']
  test(name, executable(name, name + '.c', link_with: scope, dependencies: [node_core, support]),
    suite: 'node',
    timeout: 180,
  )
endforeach

# These stand in for the functions named beside them.
foreach name, wrapped : {
  'align': ['light_to_image', 'nanosleep'],
  'allocation': ['calloc', 'malloc', 'realloc'],
  'ports/gpiochip': ['ioctl'],
  'ports/ppdev': ['ioctl', 'open64'],
  'ports/rpi': [],
  'realtime': ['file_read', 'getrlimit64', 'log_line', 'mlockall', 'pthread_setaffinity_np',
    'pthread_setschedparam', 'sched_getaffinity', 'sysconf'],
}
  flags = []
  foreach function : wrapped
    flags += '-Wl,--wrap=' + function
  endforeach
  sources = [name + '.c'] + (name.startswith('ports/') ? ['ports/probe.c'] : [])
  test(name,
    executable(name.underscorify(), sources, dependencies: [node_core, support], link_args: flags),
    suite: 'node',
    timeout: 180,
  )
endforeach
