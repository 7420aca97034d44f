foreach name : [
  'demo',
  'fonts',
  'health',
  'journey',
  'live',
  'media',
  'neighbours',
  'playlists',
  'reports',
  'schedule',
  'schedule-rules',
  'settings',
  'timezones',
  'walls',
]
  test(name, nodejs,
    args: ['--test-reporter=tap', files(name + '.test.js')],
    depends: [node_program, server_program],
    env: {'LAMPWALL_BUILD': meson.project_build_root()},
    protocol: 'tap',
    suite: 'browser',
    # The longest start first, so that the run does not end with one of them alone.
    priority: name in ['demo', 'playlists', 'schedule', 'walls'] ? 1 : 0,
    timeout: 600,
  )
endforeach
