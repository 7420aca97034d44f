/* HUB08 panels: a register for each colour of each 16 rows, and a row decoder. */
#include <stdlib.h>

#include "node/sim/mounting.h"
#include "node/sim/shifter.h"

enum pin {
	R1,
	CLK = R1 + 4,
	LAT,
	OE,
	A
};

static const char *const pin_names[] = { "R1", "G1", "R2", "G2", "CLK", "LAT", "OE", "A", "B", "C",
	"D", NULL };

struct chain {
	struct circuit circuit;
	struct shifter shifter;
	struct mounting mounting;
	bool lit_by_high;
	unsigned fitted; /* the LEDs of a pixel */
};

static void *create(const struct spec *board, int width, int height)
{
	struct mounting mounting = mounting_read(board);
	struct chain chain = {
		.circuit = circuit_make(board, pin_names),
		.shifter = shifter_make(mounting.count * mounting.width),
		.mounting = mounting,
		.lit_by_high = spec_value(board, "data-active"),
		.fitted = spec_value(board, "leds") ? LED_RED : LED_RED | LED_GREEN,
	};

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
		shifter_clock(&chain->shifter, circuit_read(circuit, R1, 4));
	if ((circuit_is_high(circuit, LAT) && shifter_latch(&chain->shifter)) || pin >= A)
		circuit_disturb(circuit);
}

static void elapse(void *model, int64_t ns, struct light *light)
{
	struct chain *chain = model;
	const struct mounting *mounting = &chain->mounting;
	struct exposure exposure = circuit_expose(&chain->circuit, ns, light);

	if (circuit_is_high(&chain->circuit, OE))
		return;
	for (int cell = 0; cell < (int)chain->shifter.count; cell++) {
		unsigned lit = chain->shifter.latched[cell] ^ (chain->lit_by_high ? 0 : 0xf);
		int y = circuit_read(&chain->circuit, A, 4);

		for (; y < mounting->height; y += 16, lit >>= 2)
			mounting_expose(mounting, &exposure,
				mounting->count - 1 - cell / mounting->width,
				cell % mounting->width, y, lit & chain->fitted);
	}
}

const struct model_kind hub08_model = {
	.board = "hub08",
	.create = create,
	.destroy = destroy,
	.find_pin = circuit_find_pin,
	.change = change,
	.elapse = elapse,
};
