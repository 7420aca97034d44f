test('demo', nodejs,
  args: ['--test-reporter=tap', files('demo.test.js')],
  env: {'LAMPWALL_BUILD': meson.project_build_root()},
  protocol: 'tap',
  suite: 'browser',
  is_parallel: false,
  timeout: 600,
)
