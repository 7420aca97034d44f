#include "node/scan/dither.h"

#include <math.h>

#include "proto/pixel/cover.h"

#define PATTERN_CELLS 64

struct dither dither_make(const struct tone *tone, bool patterns)
{
	struct dither dither = { .red_gain = tone->gain[0], .green_gain = tone->gain[1] };

	for (int code = 0; code < 256; code++)
		dither.cover[code] =
			(uint8_t)lround(cover_share(code, tone->gamma, patterns) * PATTERN_CELLS);
	return dither;
}

/* The place of a cell in the order of Bayer's 8×8 matrix. */
static int rank(int x, int y)
{
	int place = 0;

	for (int bit = 0; bit < 3; bit++)
		place = place << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
	return place;
}

bool dither_is_lit(const struct dither *dither, const struct image *picture, int x, int y)
{
	return dither->cover[cover_code(image_at(picture, x, y))] > rank(x, y);
}

int dither_hue(const struct dither *dither, const uint8_t *pixel)
{
	/* Placed so that CSS's orangered, orange and yellowgreen fall on their namesakes. */
	static const double bounds[DITHER_HUES - 1] = { 0.12, 0.385, 0.55, 0.88 };
	int high = MAX(cover_code(pixel), 1), low = MIN(pixel[0], MIN(pixel[1], pixel[2]));
	/* Strong colours lose their white. Pale ones keep it, or noise would choose their hue. */
	double white = (double)low * (high - low) / high;
	int blue = high - MAX(pixel[0], pixel[1]); /* green stands in for it */
	double red = (pixel[0] - white) * dither->red_gain;
	double green = (pixel[1] - white + blue) * dither->green_gain;
	int hue = 0;

	while (hue < DITHER_HUES - 1 && green > bounds[hue] * (red + green))
		hue++;
	return hue;
}

double dither_level(const struct tone *tone)
{
	return MIN(tone->level * cover_gain(tone->gain), 1);
}
