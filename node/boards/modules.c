#include "node/boards/modules.h"

#include <assert.h>
#include <string.h>

#include "node/config/each.h"
#include "proto/pixel/image.h"

/* Stands a module in a cell of the picture, turned clockwise by some quarters. */
static struct module stand(struct rect cell, int quarters)
{
	int right = cell.x + cell.width - 1, bottom = cell.y + cell.height - 1;
	const struct module turns[] = {
		{ { cell.x, cell.y }, { 1, 0 }, { 0, 1 }, { 0, 1, 2 } },
		{ { right, cell.y }, { 0, 1 }, { -1, 0 }, { 0, 1, 2 } },
		{ { right, bottom }, { -1, 0 }, { 0, -1 }, { 0, 1, 2 } },
		{ { cell.x, bottom }, { 0, -1 }, { 1, 0 }, { 0, 1, 2 } },
	};

	return turns[quarters % 4];
}

static bool check_turns(const struct modules *modules, const uint8_t *quarters, struct error *err)
{
	for (int i = 1; modules->width != modules->height && i < modules->count; i++)
		if (quarters[i] % 2 != quarters[0] % 2)
			return error_set(err, ERROR_INVALID,
				"rotate turns module 1 by %d degrees and module %d by %d, so they "
				"do not tile. Stand all the modules on end, or none.",
				90 * quarters[0], i + 1, 90 * quarters[i]);
	return true;
}

bool modules_read(struct modules *modules, const struct spec *spec, int cables, enum inlet inlet,
	struct error *err)
{
	int chain = spec_value(spec, "chain"), rows = spec_value(spec, "rows");
	int columns = chain / rows;
	uint8_t quarters[MODULES_MAX] = { 0 };

	modules->chain = chain;
	modules->count = chain * cables;
	assert(modules->count <= MODULES_MAX);
	if (chain % rows)
		return error_set(err, ERROR_INVALID,
			"rows is %d, which does not divide a chain of %d. Give chain as the number "
			"of modules in all the rows together.",
			rows, chain);
	if (!spec_size(spec, &modules->width, &modules->height, err) ||
		!each_read(quarters, modules->count, spec, "rotate", each_rotations, err) ||
		!check_turns(modules, quarters, err))
		return false;

	struct rect cell = { .width = quarters[0] % 2 ? modules->height : modules->width,
		.height = quarters[0] % 2 ? modules->width : modules->height };

	modules->picture_width = columns * cell.width;
	modules->picture_height = cables * rows * cell.height;
	if (!image_size_ok(modules->picture_width, modules->picture_height))
		return error_set(err, ERROR_TOO_LARGE,
			"The chain is %d LEDs wide and %d high. Shorten it to %d a side and %d in "
			"all.",
			modules->picture_width, modules->picture_height, IMAGE_MAX_SIDE,
			IMAGE_MAX_PIXELS);
	for (int i = 0; i < modules->count; i++) {
		bool runs_back = spec_value(spec, "serpentine") && i % chain / columns % 2;
		bool rightwards = runs_back != (inlet == INLET_LEFT);

		cell.x = cell.width * (rightwards ? i % columns : columns - 1 - i % columns);
		cell.y = cell.height * (i / columns);
		modules->at[i] = stand(cell, quarters[i] + 2 * runs_back);
	}
	return true;
}

bool modules_read_order(
	struct modules *modules, const struct spec *spec, const char *usual, struct error *err)
{
	static const char channels[] = "rgb";
	uint8_t orders[MODULES_MAX];

	memset(orders, each_index(each_orders, usual), sizeof orders);
	if (!each_read(orders, modules->count, spec, "order", each_orders, err))
		return false;
	for (int i = 0; i < modules->count; i++)
		for (int input = 0; input < 3; input++)
			modules->at[i].channel[input] =
				strchr(channels, each_orders[orders[i]][input]) - channels;
	return true;
}
