server_sources += files(
  'builtin_fonts.c',
  'color.c',
  'drawn_items.c',
  'group_items.c',
  'item.c',
  'loop.c',
  'markup.c',
  'text_item.c',
  'time_items.c',
  'timetext.c',
  'transition.c',
)
