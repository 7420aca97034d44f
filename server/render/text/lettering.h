/* Words in a style, for any painter. The words may differ from one frame to the next. */
#pragma once

#include "server/render/painter.h"

struct lettering;

/* For a canvas of the scene's size. The style is copied; the strings in it must outlast this. */
NEVER_NULL struct lettering *lettering_create(
	const struct text_style *style, const struct scene *scene);
/* Accepts NULL. */
void lettering_destroy(struct lettering *lettering);

/*
 * Draws the background, if any, and the words standing still, as large as fits. Any thread may call
 * it. Words that were lately drawn are not set again, so a clock pays once a second.
 */
void lettering_draw(struct lettering *lettering, const char *words, struct image *canvas);
