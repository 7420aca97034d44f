server_sources += files(
  'bitfont.c',
  'bitglyph.c',
  'face.c',
  'fit.c',
  'font_5x7.c',
  'font_9x16.c',
  'fontfile.c',
  'fonts.c',
  'glyph.c',
  'layout.c',
  'passage.c',
  'shaper.c',
  'table.c',
  'type.c',
  'wrap.c',
)

foreach name : ['fontconfig', 'freetype2', 'fribidi', 'harfbuzz', 'icu-uc', 'zlib']
  server_deps += dependency(name, include_type: 'system')
endforeach
server_deps += [dependency('threads'), cc.find_library('m')]
