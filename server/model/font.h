/* A font that a user has added. Its glyphs are in a stored file, which an edit replaces. */
#pragma once

#include "server/items/builtin_fonts.h"
#include "server/resource/show.h"

/* The most rows, and columns, in a pixel font's glyph. */
#define FONT_MAX_SIDE 256

enum font_type {
	FONT_TYPE_PIXEL,
	FONT_TYPE_OUTLINE,
};

struct font {
	struct resource resource;
	enum font_type type;
	const char *format;
	int height, ascent; /* of a pixel font */
	int glyphs;
	int64_t bytes;
	const char *sha256;
};

extern const struct kind font_kind;
SHOW_ACCESSORS(font, struct font, KIND_FONT)
