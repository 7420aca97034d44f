/*
 * Readers for what FFmpeg does not show as browsers do: it cannot read animated WebP, and it clears
 * a GIF to the background colour where browsers clear it to transparent.
 */
#pragma once

#include "proto/base/error.h"

/* One whole frame. Its pixels, RGBA with no padding, last until the next call. */
struct animation_frame {
	const uint8_t *pixels;
	int width, height;
	int delay_ms; /* as the file has it */
	int orientation;
};

struct animation_reader {
	/* The bytes outlast the state. NULL if they are damaged, or with err set if too large. */
	void *(*open)(struct bytes file, struct error *err);
	/* False at the end of what can be read. */
	bool (*next)(void *state, struct animation_frame *picture);
	void (*close)(void *state);
};

extern const struct animation_reader gif_reader, webp_reader;
