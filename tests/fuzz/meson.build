# Only what the targets reach, which leaves out rendering and the dashboard's build.
fuzzed_sources = [
  reading_sources,
  migrations,
  files(
    '../../server/access/account.c',
    '../../server/frontends/mqtt/topic.c',
    '../../server/frontends/serial/columns.c',
    '../../server/frontends/serial/parser.c',
    '../../server/live/artnet.c',
    '../../server/live/ddp.c',
    '../../server/live/e131.c',
    '../../server/live/flaschen.c',
    '../../server/live/opc.c',
    '../../server/live/protocol.c',
    '../../server/live/raw.c',
    '../../server/live/receiver.c',
    '../../server/live/universes.c',
    '../../server/media/exif.c',
    '../../server/media/format.c',
    '../../server/media/gif.c',
    '../../server/media/webp.c',
    '../../server/store/backup_read.c',
    '../../server/store/backup_write.c',
    '../../server/store/database.c',
    '../../server/store/digest.c',
    '../../server/store/files.c',
    '../../server/store/history.c',
    '../../server/store/keyring.c',
    '../../server/store/migrate.c',
    '../../server/store/records.c',
    '../../server/store/reserve.c',
    '../../server/store/sql.c',
    '../../server/store/store.c',
  ),
]

targets = ['archive', 'fields', 'files', 'link', 'live', 'node', 'serial', 'tile']

if get_option('fuzz')
  fuzzed = declare_dependency(
    link_with: static_library('fuzzed', 'fuzz.c', fuzzed_sources, dependencies: server_deps),
    dependencies: [node_core, server_deps],
  )
  foreach name : targets
    executable('fuzz-' + name, name + '.c', dependencies: fuzzed, link_args: '-fsanitize=fuzzer')
  endforeach
else
  # Compiled all the same, so that a change which breaks one is seen at once.
  harnesses = ['fuzz.c']
  foreach name : targets
    harnesses += name + '.c'
  endforeach
  static_library('harnesses', harnesses, dependencies: server_deps)
endif
