#include "node/sim/mounting.h"

#include <assert.h>
#include <string.h>

#include "node/config/each.h"

struct mounting mounting_read(const struct spec *board)
{
	return mounting_read_parallel(board, 1);
}

struct mounting mounting_read_parallel(const struct spec *board, int chains)
{
	struct mounting mounting = {
		.count = chains * spec_value(board, "chain"),
		.columns = spec_value(board, "chain") / spec_value(board, "rows"),
		.rows = spec_value(board, "rows"),
		.serpentine = spec_value(board, "serpentine"),
	};
	struct error unused;

	assert(mounting.count <= MOUNTING_MAX);
	spec_size(board, &mounting.width, &mounting.height, &unused);
	each_read(mounting.quarters, mounting.count, board, "rotate", each_rotations, &unused);
	return mounting;
}

void mounting_read_order(struct mounting *mounting, const struct spec *board, const char *usual)
{
	struct error unused;

	memset(mounting->orders, each_index(each_orders, usual), sizeof mounting->orders);
	each_read(mounting->orders, mounting->count, board, "order", each_orders, &unused);
}

size_t mounting_pixel(const struct mounting *mounting, int from_cable, int x, int y)
{
	int row = from_cable / mounting->columns, column = from_cable % mounting->columns;
	int width = mounting->width, height = mounting->height;
	int turns = mounting->quarters[from_cable];
	bool runs_back = mounting->serpentine && row % mounting->rows % 2;

	turns += 2 * runs_back;
	if (runs_back == mounting->fed_from_left)
		column = mounting->columns - 1 - column;
	for (; turns > 0; turns--) {
		int old_x = x, old_width = width;

		x = height - 1 - y;
		y = old_x;
		width = height;
		height = old_width;
	}
	return ((size_t)(row * height + y) * mounting->columns + column) * width + x;
}

int mounting_color(const struct mounting *mounting, int from_cable, int input)
{
	char color = each_orders[mounting->orders[from_cable]][input];

	return (color == 'g') + 2 * (color == 'b');
}

void mounting_expose(const struct mounting *mounting, const struct exposure *exposure,
	int from_cable, int x, int y, unsigned leds)
{
	int pixel = (int)mounting_pixel(mounting, from_cable, x, y), width = exposure->light->width;

	exposure_add(exposure, pixel % width, pixel / width, leds);
}
