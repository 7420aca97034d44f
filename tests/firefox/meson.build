# Puppeteer has a lockfile of its own, so that a build with no tests does not fetch it.
puppeteer = custom_target('puppeteer',
  input: 'package-lock.json',
  output: 'puppeteer.log',
  command: [find_program('npm'), 'ci', '--include=dev', '--prefix', meson.current_source_dir()],
  capture: true,
)

test('firefox', nodejs,
  args: ['--test-reporter=tap', files('jobs.test.js')],
  depends: [node_program, puppeteer, server_program],
  env: {'LAMPWALL_BUILD': meson.project_build_root()},
  protocol: 'tap',
  suite: 'firefox',
  is_parallel: false,
  timeout: 600,
)
