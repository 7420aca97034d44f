/* Boards that take the picture row by row and apply gamma themselves. */
#pragma once

#include "node/boards/board.h"

struct raster {
	struct gamma_table gamma;
	uint8_t channel[3]; /* the picture's channel in each of a pixel's bytes */
	uint8_t black[];
};

/*
 * Reads WxH, and makes the board's state a raster. `order` is such as "bgr". With `with_black`, the
 * raster has a prepared black picture.
 */
bool raster_open(struct board *board, const char *order, bool with_black, struct error *err);
void raster_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared);
