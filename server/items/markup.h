/*
 * Markup is <color=NAME>…</color>, which may nest, and &lt; &gt; &amp;. It compiles to "inked"
 * text, where a byte that UTF-8 never uses starts each change of colour. So nothing that is put
 * into the text afterwards, such as a variable's value, can act as markup.
 */
#pragma once

#include "server/items/color.h"

/* The caller frees the result. On failure: NULL, with err set. */
char *markup_compile(const char *markup, struct rgb color, struct error *err);
/* If inked text changes colour here, steps past the change and returns true. */
bool markup_next_color(const char **inked, struct rgb *color);
