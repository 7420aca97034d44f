# In order: a database's user_version counts how many it has had. Never edit a released one.
migration_files = files(
  '001-show.sql',
  '002-fonts.sql',
  '003-variables.sql',
  '004-schedules.sql',
  '005-alerts.sql',
  '006-plays.sql',
  '007-access.sql',
  '008-inputs.sql',
)

migrations = custom_target('migrations',
  input: migration_files,
  output: 'migrations.c',
  command: [find_program('../scripts/lib/embed-migrations'), '@INPUT@'],
  capture: true,
)

# It also installs the npm packages and writes the dashboard's types, so the bundle comes after it.
api_description = custom_target('api-description',
  output: 'openapi.c',
  depfile: 'openapi.d',
  command: [nodejs, files('tools/generate.js'), '@OUTPUT@', '@DEPFILE@'],
  depend_files: files('../package-lock.json', 'tools/fields.js', 'tools/join.js'),
)
