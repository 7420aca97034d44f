support = declare_dependency(
  link_with: static_library('test-support',
    files('support/child.c', 'support/scratch.c', 'support/test.c'),
    dependencies: [cmocka, proto],
  ),
  dependencies: [cmocka, proto],
)

subdir('scripts')
subdir('proto')
subdir('node')
if with_server
  subdir('server')
  subdir('system')
  subdir('contract')
  subdir('browser')
  subdir('firefox')
  subdir('release')
  subdir('package')
  subdir('bench')
endif
