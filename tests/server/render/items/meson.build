rehearsal = declare_dependency(
  link_with: static_library('rehearsal', 'rehearsal.c', dependencies: server_support),
  dependencies: server_support,
)

foreach name : ['drawing', 'edits', 'refusals', 'time']
  test('render/items/' + name, executable(name, name + '.c', dependencies: rehearsal),
    suite: 'items',
    timeout: 120,
  )
endforeach
