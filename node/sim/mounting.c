#include "node/sim/mounting.h"

#include <assert.h>

#include "node/each.h"

struct mounting mounting_read(const struct spec *board)
{
	struct mounting mounting = {
		.count = spec_value(board, "chain"),
		.columns = spec_value(board, "chain") / spec_value(board, "rows"),
		.serpentine = spec_value(board, "serpentine"),
	};
	struct error unused;

	assert(mounting.count <= MOUNTING_MAX);
	spec_size(board, &mounting.width, &mounting.height, &unused);
	each_read(mounting.quarters, mounting.count, board, "rotate", each_rotations, &unused);
	return mounting;
}

void mounting_expose(const struct mounting *mounting, const struct exposure *exposure,
	int from_cable, int x, int y, unsigned leds)
{
	int row = from_cable / mounting->columns, column = from_cable % mounting->columns;
	int width = mounting->width, height = mounting->height;
	int turns = mounting->quarters[from_cable];

	if (mounting->serpentine && row % 2)
		turns += 2;
	else
		column = mounting->columns - 1 - column;
	for (; turns > 0; turns--) {
		int old_x = x, old_width = width;

		x = height - 1 - y;
		y = old_x;
		width = height;
		height = old_width;
	}
	exposure_add(exposure, column * width + x, row * height + y, leds);
}
