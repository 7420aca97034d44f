foreach name : [
  'base/error',
  'base/text',
  'os/settings',
  'os/worker',
  'pixel/bitpack',
  'pixel/image',
  'pixel/interleave',
  'pixel/tile',
  'wire/clock_sync',
  'wire/keys',
  'wire/message',
  'wire/standby',
]
  test(name, executable(name.underscorify(), name + '.c', dependencies: support), suite: 'proto')
endforeach
