foreach name : ['api', 'data', 'flags', 'link']
  test('release-' + name, nodejs,
    args: ['--test-reporter=tap', files(name + '.test.js')],
    depends: [clock_shift, node_program, server_program],
    env: {
      'CLOCK_SHIFT_LIBRARY': clock_shift.full_path(),
      'LAMPWALL_BUILD': meson.project_build_root(),
    },
    protocol: 'tap',
    suite: 'release',
    timeout: 600,
  )
endforeach
