/* A 16-bit register for each 16-column half of each board, and a decoder that picks the column. */
#include <stdlib.h>

#include "node/sim/circuit.h"
#include "node/sim/shifter.h"

enum pin {
	ASI,
	ACK,
	ASTB,
	INHEX,
	KA
};

static const char *const pin_names[] = { "ASI", "ACK", "ASTB", "INHEX", "KA", "KB", "KC", "KD",
	NULL };

struct chain {
	struct circuit circuit;
	struct shifter shifter;
	bool shifts_at; /* the level that ACK goes to */
};

static void *create(const struct spec *board, int width, int height)
{
	struct chain chain = { circuit_make(board, pin_names), shifter_make(width / 16 * height),
		!spec_value(board, "edge") };

	return xmemdup(&chain, sizeof chain);
}

static void destroy(void *model)
{
	shifter_release(&((struct chain *)model)->shifter);
	free(model);
}

static void change(void *model, int pin, bool level)
{
	struct chain *chain = model;
	struct circuit *circuit = &chain->circuit;

	circuit_set(circuit, pin, level);
	if (pin == ACK && level == chain->shifts_at)
		shifter_clock(&chain->shifter, circuit_is_high(circuit, ASI));
	if ((circuit_is_high(circuit, ASTB) && shifter_latch(&chain->shifter)) || pin >= KA)
		circuit_disturb(circuit);
}

static void elapse(void *model, int64_t ns, struct light *light)
{
	struct chain *chain = model;
	struct exposure exposure = circuit_expose(&chain->circuit, ns, light);
	unsigned column = circuit_read(&chain->circuit, KA, 4);

	if (circuit_is_high(&chain->circuit, INHEX))
		return;
	for (size_t cell = 0; cell < chain->shifter.count; cell++)
		if (!chain->shifter.latched[cell])
			exposure_add(&exposure, (cell & ~15U) | column, cell & 15, LED_PLAIN);
}

const struct model_kind serial_column_model = {
	.board = "serial-column",
	.create = create,
	.destroy = destroy,
	.find_pin = circuit_find_pin,
	.change = change,
	.elapse = elapse,
};
