project('lampwall', 'c',
  version: '0.1.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-DLAMPWALL_VERSION="@0@"'.format(meson.project_version()),
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
  '-Wformat=2',
  '-Wvla',
  # Callbacks in tables share one signature, and few use all of it.
  '-Wno-unused-parameter',
  # Messages are cut to their buffers on purpose.
  cc.get_supported_arguments('-Wno-format-truncation'),
  language: 'c',
)

if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', '-fno-sanitize-recover=all', language: 'c')
endif

root = include_directories('.')
with_server = get_option('server').allowed()

subdir('proto')
subdir('node')
if with_server
  nodejs = find_program('node', 'nodejs', version: '>= 18.19')
  subdir('schema')
  subdir('web')
  subdir('server')
  subdir('tests/fuzz')
endif
subdir('packaging')

cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  subdir('tests')
endif
