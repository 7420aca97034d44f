/* P10 panels: sixteen 8-bit registers each, which snake over four rows at a time. */
#include <stdlib.h>

#include "node/sim/mounting.h"
#include "node/sim/shifter.h"

#define PANEL_CELLS 128

enum pin {
	DATA,
	CLK,
	LAT,
	OE,
	A
};

static const char *const pin_names[] = { "DATA", "CLK", "LAT", "OE", "A", "B", NULL };

struct chain {
	struct circuit circuit;
	struct shifter shifter;
	struct mounting mounting;
};

static void *create(const struct spec *board, int width, int height)
{
	struct chain chain = { circuit_make(board, pin_names),
		shifter_make(PANEL_CELLS * spec_value(board, "chain")), mounting_read(board) };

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
	if (pin == CLK && level)
		shifter_clock(&chain->shifter, circuit_is_high(circuit, DATA));
	if ((circuit_is_high(circuit, LAT) && shifter_latch(&chain->shifter)) || pin >= A)
		circuit_disturb(circuit);
}

static void elapse(void *model, int64_t ns, struct light *light)
{
	struct chain *chain = model;
	struct exposure exposure = circuit_expose(&chain->circuit, ns, light);
	int address = circuit_read(&chain->circuit, A, 2);

	if (!circuit_is_high(&chain->circuit, OE))
		return;
	for (int cell = 0; cell < (int)chain->shifter.count; cell++) {
		int chip = cell % PANEL_CELLS / 8;

		if (!chain->shifter.latched[cell])
			mounting_expose(&chain->mounting, &exposure,
				chain->mounting.count - 1 - cell / PANEL_CELLS,
				chip / 4 * 8 + cell % 8, (3 - chip % 4) * 4 + address, LED_PLAIN);
	}
}

const struct model_kind hub12_model = {
	.board = "hub12",
	.create = create,
	.destroy = destroy,
	.find_pin = circuit_find_pin,
	.change = change,
	.elapse = elapse,
};
