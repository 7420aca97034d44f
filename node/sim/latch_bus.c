/* An address decoder and a row of 8-bit latches, which take the bus as WR rises. */
#include <stdlib.h>

#include "node/sim/circuit.h"

#define FIRST_PORT 0xe0
#define CONTROL_PORT 0xf8

enum pin {
	WR,
	A0,
	D0 = A0 + 5
};

static const char *const pin_names[] = { "WR", "A0", "A1", "A2", "A3", "A4", "D0", "D1", "D2", "D3",
	"D4", "D5", "D6", "D7", NULL };

struct sections {
	struct circuit circuit;
	int count;
	uint8_t latches[256]; /* by port */
};

static void *create(const struct spec *board, int width, int height)
{
	struct sections sections = { circuit_make(board, pin_names), .count = width / 16 };

	return xmemdup(&sections, sizeof sections);
}

static void change(void *model, int pin, bool level)
{
	struct sections *sections = model;

	circuit_set(&sections->circuit, pin, level);
	if (pin != WR || !level)
		return;

	int port = FIRST_PORT + circuit_read(&sections->circuit, A0, 5);
	unsigned byte = circuit_read(&sections->circuit, D0, 8);
	unsigned changed = sections->latches[port] ^ byte;

	sections->latches[port] = byte;
	if (port == CONTROL_PORT ? changed & 0x0f
				 : changed && port < FIRST_PORT + 2 * sections->count)
		circuit_disturb(&sections->circuit);
}

static void elapse(void *model, int64_t ns, struct light *light)
{
	struct sections *sections = model;
	struct exposure exposure = circuit_expose(&sections->circuit, ns, light);
	unsigned control = sections->latches[CONTROL_PORT];

	if (control & 0x10)
		return;
	for (int section = 0; section < sections->count; section++) {
		const uint8_t *pair = &sections->latches[FIRST_PORT + 2 * section];
		unsigned rows = pair[0] << 8 | pair[1];

		for (int y = 0; rows; y++, rows >>= 1)
			if (rows & 1)
				exposure_add(
					&exposure, 16 * section + (control & 0x0f), y, LED_PLAIN);
	}
}

const struct model_kind latch_bus_model = {
	.board = "latch-bus",
	.create = create,
	.destroy = free,
	.find_pin = circuit_find_pin,
	.change = change,
	.elapse = elapse,
};
