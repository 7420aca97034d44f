server_sources += [
  migrations,
  files(
    'backup_read.c',
    'backup_write.c',
    'database.c',
    'digest.c',
    'files.c',
    'history.c',
    'home.c',
    'keyring.c',
    'migrate.c',
    'play_log.c',
    'plays.c',
    'records.c',
    'reserve.c',
    'sql.c',
    'store.c',
  ),
]
server_deps += [dependency('libarchive'), dependency('sqlite3', version: '>= 3.38')]
