measure = static_library('measure', 'measure.c', dependencies: support)
crowd = static_library('crowd',
  'crowd.c', 'extras.c', 'film.c', 'usage.c', 'viewer.c', 'writes.c',
  dependencies: [node_core, system_support],
)

foreach name : [
  'codec',
  'outages',
  'schedules',
]
  benchmark(name,
    executable(name, name + '.c', link_with: [crowd, measure], dependencies: system_support),
    depends: [node_program, server_program],
    env: {
      'LAMPWALL_NODE': node_program.full_path(),
      'LAMPWALL_SERVER': server_program.full_path(),
    },
    timeout: 600,
  )
endforeach

benchmark('ticker', executable('ticker', 'ticker.c', dependencies: server_support), timeout: 600)

# With its own copy of the kernels, so that the compiler is sure not to vectorise the reference.
benchmark('planes', executable('planes',
  'planes.c', '../../node/scan/planes.c',
  c_args: '-fno-tree-vectorize',
  link_with: measure,
  dependencies: [node_core, support],
))

foreach name : [
  'busy',
  'edits',
  'events',
  'memory',
  'nodes',
  'previews',
  'still',
  'variables',
  'video',
]
  benchmark(name,
    executable(name, name + '.c', link_with: [crowd, measure], dependencies: system_support),
    depends: [node_program, server_program],
    env: {
      'LAMPWALL_NODE': node_program.full_path(),
      'LAMPWALL_SERVER': server_program.full_path(),
      'ENV_PROGRAM': find_program('env').full_path(),
    },
    timeout: 0,
  )
endforeach

clock_drift = shared_module('clock-drift', '../support/clock_drift.c',
  dependencies: [proto.partial_dependency(includes: true), dependency('dl'), dependency('threads')],
  override_options: ['b_sanitize=none'],
)
benchmark('spread',
  executable('spread', 'spread.c', 'jitter.c', link_with: crowd, dependencies: system_support),
  depends: [clock_drift, node_program, server_program],
  env: {
    'CLOCK_DRIFT_LIBRARY': clock_drift.full_path(),
    'LAMPWALL_NODE': node_program.full_path(),
    'LAMPWALL_SERVER': server_program.full_path(),
  },
  timeout: 0,
)
