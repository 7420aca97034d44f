/* Pictures in memory: three bytes a pixel, red first, rows from the top. */
#pragma once

#include "proto/base/util.h"

/* The limits on a canvas, a tile and a board. */
#define IMAGE_MAX_SIDE 16384
#define IMAGE_MAX_PIXELS (4096 * 2160)

struct image {
	int width, height;
	size_t stride; /* bytes from one row to the next */
	uint8_t *pixels;
};

struct rect {
	int x, y, width, height;
};

struct rgb {
	uint8_t r, g, b;
};

bool image_size_ok(int64_t width, int64_t height);
/* Starts black, with no padding between rows. The size must be within the limits. */
NEVER_NULL struct image *image_create(int width, int height);
NEVER_NULL struct image *image_clone(const struct image *image);
/* Accepts NULL. */
void image_destroy(struct image *image);
/* Makes *image, which may be NULL, this size. True if that took a new, black image. */
bool image_ensure(struct image **image, int width, int height);

static inline uint8_t *image_at(const struct image *image, int x, int y)
{
	return image->pixels + (size_t)y * image->stride + (size_t)x * 3;
}

/* A window on the same pixels. The rectangle lies within the image. */
struct image image_view(const struct image *image, struct rect area);

void image_fill(struct image *image, struct rgb color);
bool image_equal(const struct image *a, const struct image *b);
/*
 * Fills `to` from all of `from`. Each pixel is the average of the area that it covers, so equal
 * sizes copy and a whole-number zoom repeats pixels exactly.
 */
void image_scale(struct image *to, const struct image *from);
