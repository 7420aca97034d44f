/* It follows each register along its LEDs, and shares no mapping code with the driver. */
#include "node/sim/hub75_wiring.h"

#include <stdlib.h>
#include <string.h>

#include "node/config/layout.h"
#include "node/sim/mounting.h"
#include "proto/base/log.h"

/* An outdoor module's register zigzags between two rows, a run of LEDs at a time. */
static struct layout trace_named(const char *name, int width, int height)
{
	int passes = strcmp(name, "plain") == 0 ? 1 : 2, run = width;
	bool low_first = passes == 2 && strcmp(name, "z-stripe") != 0;
	struct layout half = { height / passes, (size_t)width * passes,
		xcalloc((size_t)width * height, sizeof *half.leds) };
	struct led *next = half.leds;

	if (strcmp(name, "checkered") == 0)
		run = width / 2;
	if (name[0] == 'z')
		run = 8;
	for (int row = 0; row < half.addresses; row++)
		for (int left = 0; left < width; left += run)
			for (int pass = 0; pass < passes; pass++)
				for (int x = left; x < left + run; x++)
					*next++ = (struct led){ x,
						row + (pass != low_first) * half.addresses };
	return half;
}

/* A file is all that is known of its module, so the model takes its word. */
static struct layout trace_half(const struct spec *board, int width, int height)
{
	const char *path = spec_text(board, "layout-file");
	struct layout half;
	struct error err;

	if (path && layout_read(&half, path, width, height, &err))
		return half;
	if (path)
		log_warn("The simulator cannot read the layout again, and is a plain panel. %s",
			err.message);
	return trace_named(spec_word(board, "layout"), width, height);
}

static struct output trace_output(const struct wiring *wiring, const struct mounting *mounting,
	const struct layout *half, size_t index)
{
	size_t line = index / wiring->columns, column = index % wiring->columns;
	size_t chain = line / wiring->rows / 2, length = mounting->count / wiring->chains;
	int module = (int)((chain + 1) * length - 1 - column / half->clocks);
	int top = line / wiring->rows % 2 ? mounting->height / 2 : 0;
	struct led led = half->leds[line % wiring->rows * half->clocks + column % half->clocks];
	struct output output = { .pixel = OUTPUT_UNUSED };

	if (led.x != LED_NONE)
		output.pixel = (uint32_t)mounting_pixel(mounting, module, led.x, top + led.y);
	for (int input = 0; input < 3; input++)
		output.lane[input] = mounting_color(mounting, module, input);
	return output;
}

struct wiring wiring_trace(const struct spec *board)
{
	int chains = spec_value(board, "parallel");
	struct mounting mounting = mounting_read_parallel(board, chains);
	struct layout half = trace_half(board, mounting.width, mounting.height / 2);
	struct wiring wiring = { .chains = chains,
		.rows = half.addresses,
		.columns = half.clocks * spec_value(board, "chain") };
	size_t count = wiring.chains * 2 * wiring.rows * wiring.columns;
	bool plain = true;

	mounting_read_order(&mounting, board, "rgb");
	wiring.outputs = xcalloc(count, sizeof *wiring.outputs);
	for (size_t i = 0; i < count; i++) {
		struct output output = trace_output(&wiring, &mounting, &half, i);

		wiring.outputs[i] = output;
		plain &= output.pixel == i && output.lane[0] == 0 && output.lane[1] == 1;
	}
	if (plain) {
		free(wiring.outputs);
		wiring.outputs = NULL;
	}
	free(half.leds);
	return wiring;
}
