/* It works from each LED back to the cable, the opposite way to the driver. */
#include "node/sim/hub75_wiring.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "node/each.h"
#include "node/layout.h"
#include "proto/log.h"

#define MODULES_MAX (3 * 64)

struct wall {
	const struct spec *board;
	int width, height;
	int module_width, module_height, chain;
	int rows, stages; /* of one module */
	int *places;      /* for each LED of half a module: row * stages + stage */
	uint8_t quarters[MODULES_MAX], orders[MODULES_MAX];
};

/* An outdoor module's register zigzags between two rows, a run of LEDs at a time. */
static void trace_zigzag(struct wall *wall, const char *layout)
{
	int width = wall->module_width, run = 8;
	bool low = strcmp(layout, "z-stripe") != 0;

	if (strcmp(layout, "stripe") == 0)
		run = width;
	if (strcmp(layout, "checkered") == 0)
		run = width / 2;
	wall->rows = wall->module_height / 4;
	for (int row = 0, place = 0; row < wall->rows; row++)
		for (int left = 0; left < width; left += run)
			for (int pass = 0; pass < 2; pass++, low = !low)
				for (int x = left; x < left + run; x++)
					wall->places[(row + low * wall->rows) * width + x] =
						place++;
}

/* The file is all that is known of such a module, so the model takes its word. */
static void trace_file(struct wall *wall, const char *path, int count)
{
	struct led *leds = xcalloc(count, sizeof *leds);
	struct error err;
	int rows;

	if (layout_read(leds, &rows, path, wall->module_width, wall->module_height / 2, &err)) {
		wall->rows = rows;
		for (int place = 0; place < count; place++)
			wall->places[leds[place].y * wall->module_width + leds[place].x] = place;
	} else {
		log_warn("The simulator cannot read the layout again, and is a plain panel. %s",
			err.message);
	}
	free(leds);
}

static void trace_module(struct wall *wall)
{
	const char *layout = spec_word(wall->board, "layout");
	const char *path = spec_text(wall->board, "layout-file");
	int count = wall->module_width * wall->module_height / 2;

	wall->rows = wall->module_height / 2;
	wall->places = xcalloc(count, sizeof *wall->places);
	for (int i = 0; i < count; i++)
		wall->places[i] = i;
	if (path)
		trace_file(wall, path, count);
	else if (strcmp(layout, "plain") != 0)
		trace_zigzag(wall, layout);
	wall->stages = count / wall->rows;
	assert(wall->stages > 0);
}

/* Which module covers a spot of the wall. Leaves the spot as that module knows it. */
static int find_module(const struct wall *wall, int *x, int *y)
{
	bool on_end = wall->quarters[0] % 2;
	int width = on_end ? wall->module_height : wall->module_width;
	int height = on_end ? wall->module_width : wall->module_height;
	int across = wall->width / width, shelf = *y / height;
	bool hangs = spec_value(wall->board, "serpentine") && shelf % (wall->chain / across) % 2;
	int module = shelf * across + (hangs ? *x : wall->width - 1 - *x) / width;

	*x %= width;
	*y %= height;
	for (int turn = wall->quarters[module] + 2 * hangs; turn > 0; turn--) {
		int from_right = width - 1 - *x, old_width = width;

		*x = *y;
		*y = from_right;
		width = height;
		height = old_width;
	}
	return module;
}

/* True if the output is where a plain wall has it. */
static bool trace_pixel(const struct wall *wall, struct wiring *wiring, uint32_t pixel)
{
	int x = (int)pixel % wall->width, y = (int)pixel / wall->width;
	int module = find_module(wall, &x, &y), half_height = wall->module_height / 2;
	int place = wall->places[y % half_height * wall->module_width + x];
	int beyond = wall->chain - 1 - module % wall->chain;
	int line = (module / wall->chain * 2 + y / half_height) * wall->rows + place / wall->stages;
	size_t index = line * wiring->columns + (beyond * wall->stages + place % wall->stages);
	const char *order = each_orders[wall->orders[module]];

	wiring->outputs[index].pixel = pixel;
	for (int input = 0; input < 3; input++)
		wiring->outputs[index].lane[input] =
			(order[input] == 'g') + 2 * (order[input] == 'b');
	return index == pixel && strcmp(order, "rgb") == 0;
}

struct wiring wiring_trace(const struct spec *board, int width, int height)
{
	struct wall wall = { board, width, height, .chain = spec_value(board, "chain") };
	int chains = spec_value(board, "parallel");
	struct error checked; /* by the driver */
	bool plain = true;

	spec_size(board, &wall.module_width, &wall.module_height, &checked);
	each_read(wall.quarters, chains * wall.chain, board, "rotate", each_rotations, &checked);
	each_read(wall.orders, chains * wall.chain, board, "order", each_orders, &checked);
	trace_module(&wall);

	struct wiring wiring = { chains, wall.rows, (size_t)wall.stages * wall.chain,
		xcalloc((size_t)width * height, sizeof *wiring.outputs) };

	for (int pixel = 0; pixel < width * height; pixel++)
		plain &= trace_pixel(&wall, &wiring, pixel);
	if (plain) {
		free(wiring.outputs);
		wiring.outputs = NULL;
	}
	free(wall.places);
	return wiring;
}
