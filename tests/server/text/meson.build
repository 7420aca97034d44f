foreach name : ['fonts', 'motion', 'painter', 'style']
  test('text-' + name,
    executable(name, name + '.c', dependencies: server_support),
    suite: 'text',
    timeout: 120,
  )
endforeach
