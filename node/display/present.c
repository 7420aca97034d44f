#include "node/display/present.h"

#include <inttypes.h>

#include "proto/pixel/tile.h"

static bool check_shading(const struct shading *shading, struct error *err)
{
	if (shading->level < 0 || shading->level > LINK_LEVEL_FULL)
		return error_set(err, ERROR_INVALID, "Its level is %" PRId64 ".", shading->level);
	for (size_t i = 0; i < ARRAY_LEN(shading->trim); i++)
		if (shading->trim[i] < 0 || shading->trim[i] > LINK_LEVEL_FULL)
			return error_set(
				err, ERROR_INVALID, "Its trim is %" PRId64 ".", shading->trim[i]);
	return shading->gamma >= 0 ||
		error_set(err, ERROR_INVALID, "Its gamma is %" PRId64 ".", shading->gamma);
}

static struct tone tone_of(const struct shading *shading)
{
	struct tone tone = TONE_PLAIN;

	tone.level = (double)shading->level / LINK_LEVEL_FULL;
	if (shading->gamma)
		tone.gamma = (double)shading->gamma / 1000;
	for (size_t i = 0; i < ARRAY_LEN(tone.gain); i++)
		tone.gain[i] -= (double)shading->trim[i] / LINK_LEVEL_FULL;
	return tone;
}

bool present_tile(
	struct display *display, struct image **scratch, const struct tile *tile, struct error *err)
{
	const struct coded_image *coded = &tile->image;
	struct tone tone = tone_of(&tile->shading);

	if (!image_size_ok(coded->width, coded->height))
		return error_set(err, ERROR_INVALID, "Its size is %" PRId64 "x%" PRId64 ".",
			coded->width, coded->height);
	if (!check_shading(&tile->shading, err))
		return false;
	if (!clock_instant_ok(tile->show_at_ns))
		return error_set(err, ERROR_INVALID, "Its instant is out of range.");
	image_ensure(scratch, (int)coded->width, (int)coded->height);
	if (!tile_decode(*scratch, coded->codec, coded->data, err))
		return false;
	display_submit(display, *scratch, &tone, tile->show_at_ns);
	return true;
}
