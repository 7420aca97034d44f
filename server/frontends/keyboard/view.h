/* What the sign shows of the editor: one line of text, moved so that the cursor is in view. */
#pragma once

#include "server/frontends/keyboard/editor.h"
#include "server/text/fonts.h"

/* Draws on a black canvas. */
void view_draw(
	const struct editor *editor, struct fonts *fonts, struct image *canvas, int64_t now_ns);
