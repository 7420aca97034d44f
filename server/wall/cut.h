/* From the canvas to a board's pixels, and back. */
#pragma once

#include "server/model/wall.h"

/*
 * A new image of `area`, turned and flipped as the panel says. It is shrunk where the board has
 * fewer pixels, but never enlarged: the node does that, which spares the link.
 */
struct image *cut_tile(const struct image *canvas, struct rect area, const struct panel *panel,
	int board_width, int board_height);
/* Draws what a board shows at its panel's place on the canvas, the right way up. */
void cut_paste(struct image *canvas, const struct panel *panel, const struct image *board);
