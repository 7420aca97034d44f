/* The machine's fonts in an order of our own, users' fonts, and the glyphs lately used. */
#pragma once

#include "server/text/glyph.h"

struct fonts;

/* Which of the machine's fonts to try first. */
enum preference {
	PREFER_OUTLINES,
	PREFER_GRID,
	PREFER_COLOR,
	PREFERENCE_COUNT,
};

/* Unifont's cell is this tall. */
#define PIXEL_EM 16

/* Safe to share between threads. On failure: NULL, with err set. */
struct fonts *fonts_create(struct error *err);
/* Accepts NULL. Nothing that was made from the fonts may be drawn afterwards. */
void fonts_destroy(struct fonts *fonts);

/*
 * Gives each of so many drawing threads fonts of its own, whose lock nobody else takes. Call it
 * before any user's font is held. They are destroyed with these.
 */
void fonts_add_drawing(struct fonts *fonts, int threads);
int fonts_drawing_count(const struct fonts *fonts);
struct fonts *fonts_for_drawing(struct fonts *fonts, int thread);
/* The face for a drawing thread's fonts to use in place of one that is held. Accepts NULL. */
struct face *fonts_twin(const struct fonts *drawing, struct face *held);

/* A font that is built in, or in the show and so in `directory`. On failure: NULL, with err set. */
struct face *fonts_hold(struct fonts *fonts, const char *name, const struct show *show,
	const char *directory, struct error *err);
/* Accepts NULL. Glyphs that were taken from the face outlast it. */
void fonts_release(struct fonts *fonts, struct face *face);
/* Lasts as long as the fonts. */
struct face *fonts_builtin(struct fonts *fonts, enum builtin_font which);

/* The calls below, and any use of a face, need the lock. Drawing a glyph does not. */
void fonts_lock(struct fonts *fonts);
void fonts_unlock(struct fonts *fonts);

/* The best face that has the character. If none has, one that will draw a box for it. */
NEVER_NULL struct face *fonts_face_for(struct fonts *fonts, enum preference prefer, uint32_t code);
/* The caller owns a reference. */
NEVER_NULL struct glyph *fonts_glyph(
	struct fonts *fonts, struct face *face, uint32_t index, struct cut cut);
