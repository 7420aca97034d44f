test('firefox', nodejs,
  args: ['--test-reporter=tap', files('jobs.test.js')],
  depends: [node_program, server_program],
  env: {'LAMPWALL_BUILD': meson.project_build_root()},
  protocol: 'tap',
  suite: 'firefox',
  is_parallel: false,
  timeout: 600,
)
