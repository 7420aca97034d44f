foreach name : [
  'schedules',
]
  benchmark(name, executable(name, name + '.c', dependencies: system_support),
    depends: [node_program, server_program],
    env: {
      'LAMPWALL_NODE': node_program.full_path(),
      'LAMPWALL_SERVER': server_program.full_path(),
    },
    timeout: 600,
  )
endforeach

benchmark('ticker', executable('ticker', 'ticker.c', dependencies: server_support), timeout: 600)
