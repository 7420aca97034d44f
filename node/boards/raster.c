#include "node/boards/raster.h"

#include <string.h>

bool raster_open(struct board *board, const char *order, bool with_black, struct error *err)
{
	static const char channels[] = "rgb";

	if (!spec_size(&board->spec, &board->width, &board->height, err))
		return false;
	board->prepared_size = (size_t)board->width * board->height * 3;

	struct raster *raster = board->state =
		xcalloc(1, sizeof *raster + (with_black ? board->prepared_size : 0));

	for (int i = 0; i < 3; i++)
		raster->channel[i] = strchr(channels, order[i]) - channels;
	return true;
}

void raster_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
	struct raster *raster = board->state;
	struct tone sent = tone_before_gamma(tone);
	uint8_t *out = prepared;

	gamma_table_update(&raster->gamma, &sent, 255);
	for (int y = 0; y < board->height; y++)
		for (int x = 0; x < board->width; x++)
			for (int i = 0; i < 3; i++)
				*out++ = raster->gamma.duty[raster->channel[i]][image_at(
					picture, x, y)[raster->channel[i]]];
}
