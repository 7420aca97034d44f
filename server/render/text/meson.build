server_sources += files(
  'face.c',
  'fit.c',
  'fonts.c',
  'glyph.c',
  'layout.c',
  'lettering.c',
  'motion.c',
  'painter.c',
  'passage.c',
  'shaper.c',
)

foreach name : ['fontconfig', 'freetype2', 'fribidi', 'harfbuzz']
  server_deps += dependency(name, include_type: 'system')
endforeach
server_deps += [dependency('threads'), cc.find_library('m')]
