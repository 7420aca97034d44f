/*
 * One television's controller on a shared port. Its video cable carries a test card, in which red
 * is half the column and green half the row. The screen turns blue as well while it is frozen.
 */
#include <math.h>
#include <stdlib.h>

#include "node/sim/circuit.h"

#define FULL_NS 1000000000

enum pin {
	PP0,
	SEL0 = PP0 + 8,
	SEL2 = SEL0 + 2,
	SEL3
};

static const char *const pin_names[] = { "PP0", "PP1", "PP2", "PP3", "PP4", "PP5", "PP6", "PP7",
	"SEL0", "SEL1", "SEL2", "SEL3", NULL };

struct controller {
	struct circuit circuit;
	unsigned own_code, first_byte_code;
	bool writes_at, names_screen_at; /* levels of SEL3 and SEL2 */
	bool named, stale;
	uint8_t bytes[4];
	uint32_t ns_of_code[256];
};

static void *create(const struct spec *board, int width, int height)
{
	struct controller tv = {
		.circuit.pin_names = pin_names,
		.own_code = (spec_value(board, "screen1") + spec_value(board, "screen") - 1) & 3,
		.first_byte_code = spec_value(board, "byte1"),
		.writes_at = !spec_value(board, "edge"),
		.names_screen_at = !spec_value(board, "screen-level"),
	};

	for (int code = 0; code < 256; code++)
		tv.ns_of_code[code] = lround(FULL_NS * pow(code / 255.0, 2.2));
	return xmemdup(&tv, sizeof tv);
}

static void change(void *model, int pin, bool level)
{
	struct controller *tv = model;
	unsigned code = circuit_read(&tv->circuit, SEL0, 2);

	circuit_set(&tv->circuit, pin, level);
	if (pin != SEL3 || level != tv->writes_at)
		return;
	if (circuit_is_high(&tv->circuit, SEL2) == tv->names_screen_at) {
		tv->named = code == tv->own_code;
	} else if (tv->named) {
		tv->bytes[(code - tv->first_byte_code) & 3] = circuit_read(&tv->circuit, PP0, 8);
		tv->stale = true;
	}
}

/* The divider counts up from its preset to 16, unless bit 4 bypasses it. */
static int clocks_per_step(unsigned preset)
{
	return preset & 0x10 ? 1 : 16 - (preset & 0x0f);
}

static void elapse(void *model, int64_t ns, struct light *light)
{
	struct controller *tv = model;
	const uint8_t *byte = tv->bytes;
	int ic = byte[0] | (byte[1] & 1) << 8, ir = byte[1] >> 6 | (byte[2] & 0x7f) << 2;
	int pc = clocks_per_step(byte[1] >> 1), pr = clocks_per_step(byte[3]);
	uint32_t blue = byte[3] & 0x20 ? FULL_NS : 0;

	if (!tv->stale)
		return;
	tv->stale = false;
	light->line_ns[0] = FULL_NS;
	for (int y = 0; y < light->height; y++)
		for (int x = 0; x < light->width; x++)
			light->pixels[y * light->width + x] =
				(glow){ tv->ns_of_code[(ic + x / pc) % 512 / 2],
					tv->ns_of_code[(ir + y / pr) % 512 / 2], blue };
}

const struct model_kind tv_wall_model = {
	.board = "tv-wall",
	.create = create,
	.destroy = free,
	.find_pin = circuit_find_pin,
	.change = change,
	.elapse = elapse,
};
