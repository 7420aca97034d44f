server_support = declare_dependency(
  link_with: static_library('server-support',
    files('../support/core.c', '../support/fake_clock.c', '../support/folder.c',
      '../support/sample.c', '../support/show.c'),
    dependencies: [server, support],
  ),
  dependencies: [server, support],
)

subdir('media')
subdir('render')
subdir('text')

foreach name : [
  'access/throttle',
  'api/csv',
  'api/node_reports',
  'control/edit',
  'frontends/editor',
  'frontends/parser',
  'http/cors',
  'http/proxy',
  'import/body',
  'import/charset',
  'import/dates',
  'import/messages',
  'items/loop',
  'link/admission',
  'link/node_protocol',
  'link/tile_packet',
  'link/window',
  'live/protocols',
  'model/input',
  'model/playlist',
  'model/queue',
  'model/wall',
  'play/output',
  'play/play_tracker',
  'play/playout',
  'render/pace',
  'schedule/timetable',
  'store/backup',
  'store/fixtures',
  'store/migrate',
  'store/plays',
  'time/rule',
  'time/timezone',
  'wall/cut',
  'wall/power',
]
  test(name, executable(name.underscorify(), name + '.c', dependencies: server_support),
    suite: 'server',
    workdir: meson.project_source_root(),
  )
endforeach
