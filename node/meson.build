node_core = declare_dependency(
  link_with: static_library('node-core',
    files(
      'boards/board.c',
      'boards/hub75.c',
      'display.c',
      'link/connection.c',
      'link/link.c',
      'ports/null.c',
      'ports/port.c',
      'ports/sim.c',
      'ports/vcd.c',
      'ppm.c',
      'scan/gamma.c',
      'scan/planes.c',
      'scan/queue.c',
      'sim/hub75.c',
      'sim/light.c',
      'sim/model.c',
      'spec.c',
      'state.c',
      'still.c',
    ),
    dependencies: proto,
  ),
  dependencies: proto,
)

node_program = executable('lampwall-node', 'main.c', dependencies: node_core, install: true)
