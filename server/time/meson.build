server_sources += files(
  'date.c',
  'instant.c',
  'moment.c',
  'rule.c',
  'rule_parse.c',
  'sun.c',
  'timezone.c',
  'tzdata.c',
)
server_deps += [dependency('icu-i18n'), dependency('icu-uc')]
server_deps += [dependency('libical'), cc.find_library('m')]
