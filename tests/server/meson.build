server_support = declare_dependency(
  link_with: static_library('server-support',
    files('../support/show.c'),
    dependencies: [server, support],
  ),
  dependencies: [server, support],
)

subdir('render')
