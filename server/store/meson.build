server_sources += [
  migrations,
  files(
    'files.c',
    'history.c',
    'home.c',
    'migrate.c',
    'plays.c',
    'recorder.c',
    'sql.c',
    'store.c',
  ),
]
server_deps += dependency('sqlite3', version: '>= 3.38')
