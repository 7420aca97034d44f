/* Words in a style, for any painter. The words may differ from one frame to the next. */
#pragma once

#include "server/render/painter.h"
#include "server/text/fit.h"

struct lettering;

/* For a canvas of the target's size. The style is copied; its strings must outlast this. */
NEVER_NULL struct lettering *lettering_create(
	const struct text_style *style, const struct render_target *target);
/* Accepts NULL. */
void lettering_destroy(struct lettering *lettering);

/*
 * Draws the background, if any, and the words standing still, as large as fits. Words that were
 * lately drawn are not set again, so a clock pays once a second.
 *
 * Here and below, `drawing` is the paint's fonts. With them a call never waits for another thread,
 * and only one such call may be made at a time. With NULL, any thread may call.
 */
void lettering_draw(struct lettering *lettering, struct fonts *drawing, const char *words,
	struct image *canvas);

/* For text that moves: the same, with the item's effect and wrapping. Its text is not used. */
NEVER_NULL struct lettering *lettering_for_item(
	const struct text_item *item, const struct render_target *target);
/* Sets inked text (markup.h), and remembers it by the key. The caller holds the layout. */
struct fitted lettering_set(struct lettering *lettering, struct fonts *drawing, const char *key,
	const char *words, int width, int height);
/* The same for what was lately set with this key. If nothing was, there is no layout. */
struct fitted lettering_recall(
	struct lettering *lettering, struct fonts *drawing, const char *key, int width, int height);
