/* Two decoders pick four dots, whose eight LEDs hang straight on the data pins. */
#include <stdlib.h>

#include "node/sim/circuit.h"

enum pin {
	BLANK,
	D0,
	G0 = D0 + 8,
	C0 = G0 + 2
};

static const char *const pin_names[] = { "BLANK", "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7",
	"G0", "G1", "C0", "C1", "C2", "C3", "C4", NULL };

struct dot_board {
	struct circuit circuit;
	bool groups_climb, dots_climb;
	enum led_color nibbles[2];
};

static void *create(const struct spec *board, int width, int height)
{
	bool green_first = spec_value(board, "d0");
	struct dot_board dots = {
		.circuit = circuit_make(board, pin_names),
		.groups_climb = spec_value(board, "group0"),
		.dots_climb = spec_value(board, "dot0"),
		.nibbles = { green_first ? LED_GREEN : LED_RED, green_first ? LED_RED : LED_GREEN },
	};

	dots.circuit.full_ns *= 4; /* the slots */
	return xmemdup(&dots, sizeof dots);
}

static void change(void *model, int pin, bool level)
{
	circuit_set(model, pin, level);
	if (pin != BLANK)
		circuit_disturb(model);
}

static void elapse(void *model, int64_t ns, struct light *light)
{
	struct dot_board *dots = model;
	struct circuit *circuit = &dots->circuit;
	struct exposure exposure = circuit_expose(circuit, ns, light);
	int group = circuit_read(circuit, G0, 2),
	    top = dots->groups_climb ? 12 - 4 * group : 4 * group;

	if (circuit_is_high(circuit, BLANK))
		return;
	for (int bit = 0; bit < 8; bit++)
		if (circuit_is_high(circuit, D0 + bit))
			exposure_add(&exposure, circuit_read(circuit, C0, 5),
				top + (dots->dots_climb ? 3 - bit % 4 : bit % 4),
				dots->nibbles[bit / 4]);
}

const struct model_kind bicolor_model = {
	.board = "bicolor",
	.create = create,
	.destroy = free,
	.find_pin = circuit_find_pin,
	.change = change,
	.elapse = elapse,
};
