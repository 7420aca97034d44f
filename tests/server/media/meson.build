media_stage = static_library('media-stage', 'stage.c', dependencies: server_support)

foreach name : [
  'animations',
  'cache',
  'decoder_child',
  'pictures',
  'png',
  'probe',
  'video',
]
  test('media-' + name,
    executable('media-' + name, name + '.c', link_with: media_stage, dependencies: server_support),
    suite: 'media',
    timeout: 600,
  )
endforeach
