# In order: a database's user_version counts how many it has had. Never edit a released one.
migration_files = files(
  '001-show.sql',
  '002-fonts.sql',
  '003-variables.sql',
  '004-schedules.sql',
  '005-alerts.sql',
  '006-plays.sql',
  '007-access.sql',
)

migrations = custom_target('migrations',
  input: migration_files,
  output: 'migrations.c',
  command: [find_program('../scripts/lib/embed-migrations'), '@INPUT@'],
  capture: true,
)
