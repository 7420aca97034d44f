foreach name : ['fonts', 'motion', 'painter']
  test('text-' + name,
    executable(name, name + '.c', dependencies: server_support),
    suite: 'text',
    timeout: 120,
  )
endforeach
