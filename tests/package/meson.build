# `prove` is left out, as it needs root and several minutes.
test('install', find_program('installed'),
  args: [meson.project_build_root(), get_option('prefix')],
  depends: [node_program, server_program, generated_for_install],
  protocol: 'tap',
  suite: 'package',
  timeout: 300,
)

test('licences', nodejs,
  args: ['--test-reporter=tap', files('licences.test.js')],
  depends: [node_program, server_program],
  env: {'LAMPWALL_BUILD': meson.project_build_root()},
  suite: 'package',
)
