foreach name : [
  'bitpack',
  'clock_sync',
  'image',
  'keys',
  'message',
  'settings',
  'text',
  'tile',
]
  test(name, executable(name, name + '.c', dependencies: support), suite: 'proto')
endforeach
