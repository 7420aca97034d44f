server_support = declare_dependency(
  link_with: static_library('server-support',
    files('../support/folder.c', '../support/sample.c', '../support/show.c'),
    dependencies: [server, support],
  ),
  dependencies: [server, support],
)

subdir('render')

foreach name : [
  'access/throttle',
  'api/csv',
  'http/cors',
  'http/proxy',
  'import/body',
  'import/charset',
  'import/dates',
  'import/messages',
  'input/editor',
  'input/parser',
  'input/protocols',
  'items/loop',
  'link/admission',
  'link/parcel',
  'link/window',
  'model/input',
  'model/playlist',
  'model/queue',
  'model/wall',
  'play/output',
  'play/pace',
  'play/tally',
  'schedule/timetable',
  'store/backup',
  'store/fixtures',
  'store/migrate',
  'store/plays',
  'time/rule',
  'time/zone',
  'wall/cut',
  'wall/power',
]
  test(name, executable(name.underscorify(), name + '.c', dependencies: server_support),
    suite: 'server',
    workdir: meson.project_source_root(),
  )
endforeach
