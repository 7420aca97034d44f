proto_deps = [
  cc.find_library('m'),
  dependency('inih'),
  dependency('liblz4'),
  dependency('libsodium'),
  dependency('libzmq', version: '>= 4.3'),
  dependency('threads'),
]

proto = declare_dependency(
  link_with: static_library('proto',
    files(
      'bitpack.c',
      'bitpack_avx2.c',
      'bitpack_neon.c',
      'clock.c',
      'clock_sync.c',
      'error.c',
      'file.c',
      'image.c',
      'keys.c',
      'log.c',
      'message.c',
      'settings.c',
      'text.c',
      'tile.c',
      'util.c',
    ),
    include_directories: root,
    dependencies: proto_deps,
  ),
  include_directories: root,
  dependencies: proto_deps,
)
