/* A chain of MAX7219 chips: one long shift register, whose words take effect as CS rises. */
#include <stdlib.h>
#include <string.h>

#include "node/sim/model.h"
#include "node/sim/mounting.h"

enum {
	DIGIT_0 = 1,
	DECODE = 9,
	INTENSITY,
	SCAN_LIMIT,
	NORMAL_OPERATION,
	DISPLAY_TEST = 15,
};

struct max7219 {
	struct mounting mounting;
	int count, full_intensity;
	uint8_t *shift; /* two bytes for each chip, the nearest first: value, then register */
	uint8_t (*registers)[16]; /* for each chip */
};

static void *create(const struct spec *board, int width, int height)
{
	struct max7219 *chain = xcalloc(1, sizeof *chain);

	chain->mounting = mounting_read(board);
	chain->count = width / 8 * height / 8;
	chain->full_intensity = spec_value(board, "intensity");
	chain->shift = xcalloc(chain->count, 2);
	chain->registers = xcalloc(chain->count, sizeof *chain->registers);
	return chain;
}

static void destroy(void *model)
{
	struct max7219 *chain = model;

	free(chain->shift);
	free(chain->registers);
	free(chain);
}

static void receive(void *model, struct bytes bytes, int clock_hz)
{
	struct max7219 *chain = model;

	for (size_t i = 0; i < bytes.size; i++) {
		memmove(chain->shift + 1, chain->shift, 2 * chain->count - 1);
		chain->shift[0] = bytes.data[i];
	}
	for (int chip = 0; chip < chain->count; chip++)
		chain->registers[chip][chain->shift[2 * chip + 1] & 15] = chain->shift[2 * chip];
}

/* A digit in decode mode would show as seven segments, which is no picture. */
static uint8_t segments(const uint8_t *registers, int digit)
{
	if (registers[DISPLAY_TEST] & 1)
		return 0xff;
	if (!(registers[NORMAL_OPERATION] & 1) || digit > (registers[SCAN_LIMIT] & 7) ||
		registers[DECODE] >> digit & 1)
		return 0;
	return registers[DIGIT_0 + digit];
}

static void shine(const void *model, struct light *light)
{
	const struct max7219 *chain = model;
	int each = chain->mounting.width / 8;

	for (int chip = 0; chip < chain->count; chip++) {
		const uint8_t *registers = chain->registers[chip];
		double share =
			(2 * (registers[INTENSITY] & 15) + 1.0) / (2 * chain->full_intensity + 1);
		int right = chain->mounting.width - 1 - 8 * (chip % each);

		for (int digit = 0; digit < 8; digit++)
			for (int bit = 0; bit < 8; bit++)
				light_hold(light,
					mounting_pixel(
						&chain->mounting, chip / each, right - bit, digit),
					0, segments(registers, digit) >> bit & 1 ? share : 0);
	}
}

const struct model_kind max7219_model = {
	.board = "max7219",
	.create = create,
	.destroy = destroy,
	.receive = receive,
	.shine = shine,
};
