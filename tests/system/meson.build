system_deps = [server_support, dependency('libcurl')]
system_support = declare_dependency(
  link_with: static_library('system-support', 'client.c', 'puppet.c', 'rig.c', 'wire.c',
    'cable.c', 'onlooker.c', 'outage.c',
    dependencies: system_deps,
  ),
  dependencies: system_deps,
)

clock_shift = shared_module('clock-shift', '../support/clock_shift.c',
  override_options: ['b_sanitize=none'],
)

foreach name : [
  'access',
  'alerts',
  'api',
  'backup',
  'calendars',
  'classic_boards',
  'color',
  'crashes',
  'disk',
  'files',
  'following',
  'fonts',
  'headers',
  'https',
  'items',
  'keyboard',
  'limits',
  'link',
  'outages',
  'plays',
  'priority',
  'refresh',
  'revoking',
  'schedules',
  'standby',
  'serial',
  'slow_clients',
  'starting',
  'step',
  'timezones',
  'wall',
  'watchdog',
]
  test(name, executable(name, name + '.c', dependencies: system_support),
    suite: 'system',
    depends: [clock_shift, node_program, server_program],
    env: {
      'CLOCK_SHIFT_LIBRARY': clock_shift.full_path(),
      'LAMPWALL_NODE': node_program.full_path(),
      'LAMPWALL_SERVER': server_program.full_path(),
    },
    # The longest start first, so that the run does not end with one of them alone.
    priority: name in ['crashes', 'outages'] ? 1 : 0,
    timeout: 300,
  )
endforeach

inputs = executable('inputs', 'inputs.c', dependencies: system_support)
foreach name, command : {
  'inputs': [inputs, []],
  'inputs-veth': [find_program('../../scripts/lib/with-veth'), [inputs, 'veth']],
}
  test(name, command[0],
    args: command[1],
    suite: 'system',
    depends: [node_program, server_program],
    env: {
      'BASH_PROGRAM': find_program('bash').full_path(),
      'LAMPWALL_NODE': node_program.full_path(),
      'LAMPWALL_SERVER': server_program.full_path(),
      'NODEJS': nodejs.full_path(),
      'SEND_JS': meson.current_source_dir() / 'send.js',
    },
    timeout: 300,
  )
endforeach

# Debian keeps the broker outside an ordinary user's PATH.
mqtt_env = {
  'LAMPWALL_SERVER': server_program.full_path(),
  'NODEJS': nodejs.full_path(),
  'OLD_BROKER_JS': meson.current_source_dir() / 'old_broker.js',
}
foreach name : ['mosquitto', 'mosquitto_passwd', 'openssl']
  program = find_program(name, dirs: '/usr/sbin', required: false)
  mqtt_env += {name.to_upper(): program.found() ? program.full_path() : name}
endforeach
test('mqtt', executable('mqtt', 'mqtt.c', dependencies: system_support),
  suite: 'system',
  depends: server_program,
  env: mqtt_env,
  timeout: 300,
)
