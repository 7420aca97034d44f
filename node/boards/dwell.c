#include "node/boards/dwell.h"

#include <assert.h>
#include <math.h>
#include <string.h>

struct dither dots_begin(struct dots *dots, const struct board *board, const struct tone *tone)
{
	int64_t dwell_ns = spec_value(&board->spec, "dwell-us") * INT64_C(1000);
	double level = dither_level(tone);

	memset(dots, 0, board->prepared_size);
	dots->lit_ns = level > 0 ? MAX(llround(level * dwell_ns), PORT_STEP_NS) : 0;
	dots->dark_ns = dwell_ns - dots->lit_ns;
	dots->blanking_ns = spec_value(&board->spec, "blanking-ns");
	return dither_make(tone, spec_value(&board->spec, "dither"));
}

void dots_flash(const struct dots *dots, struct port *port, int wire)
{
	port_wait(port, dots->blanking_ns);
	if (dots->lit_ns)
		port_pulse(port, wire, dots->lit_ns);
	port_wait(port, dots->dark_ns);
}

bool board_require_size(const struct board *board, int width, int height, struct error *err)
{
	const char *kind = board->driver->form.kind;
	int given_width, given_height;

	return (spec_size(&board->spec, &given_width, &given_height, err) && given_width == width &&
		       given_height == height) ||
		error_set(err, ERROR_INVALID,
			"The size is \"%.80s\", but one %s module is always %dx%d. Leave the size "
			"out.",
			board->spec.argument, kind, width, height);
}

int board_add_wire(struct board *board, const char *name, bool rest)
{
	assert(board->wire_count < WIRES_MAX);

	struct wire *wire = &board->wires[board->wire_count];

	snprintf(wire->name, sizeof wire->name, "%s", name);
	wire->rest = rest;
	return board->wire_count++;
}

struct bus board_add_bus(struct board *board, const char *prefix, int count, bool rest)
{
	struct bus bus = { board->wire_count, count };

	for (int i = 0; i < count; i++) {
		char name[sizeof board->wires->name];

		snprintf(name, sizeof name, "%.4s%d", prefix, (uint8_t)i);
		board_add_wire(board, name, rest);
	}
	return bus;
}
