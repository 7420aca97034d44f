foreach name : [
  'bitpack',
  'clock_sync',
  'image',
  'interleave',
  'keys',
  'message',
  'settings',
  'standby',
  'text',
  'tile',
]
  test(name, executable(name, name + '.c', dependencies: support), suite: 'proto')
endforeach
