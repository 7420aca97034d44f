foreach name : [
  'demo',
  'fonts',
  'health',
  'journey',
  'live',
  'media',
  'playlists',
  'reports',
  'schedule',
  'schedule-rules',
  'settings',
  'walls',
]
  test(name, nodejs,
    args: ['--test-reporter=tap', files(name + '.test.js')],
    depends: [node_program, server_program],
    env: {'LAMPWALL_BUILD': meson.project_build_root()},
    protocol: 'tap',
    suite: 'browser',
    is_parallel: false,
    timeout: 600,
  )
endforeach
