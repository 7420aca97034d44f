#include "node/sim/hub75_decoder.h"

#include <string.h>

enum {
	PIN_A = 1,
	PIN_B = 2,
	PIN_C = 4
};

/* Pins that the decoder has no use for are not connected. */
static uint32_t binary(struct decoder *decoder, unsigned pins, bool a_rose)
{
	unsigned span = 1;

	while (span < decoder->rows)
		span *= 2;
	return 1U << pins % span;
}

static uint32_t one_low_line(struct decoder *decoder, unsigned pins, bool a_rose)
{
	return ~pins & 0xf;
}

/* A 74HC595 with its two clocks tied: the outputs take what the stages held before the edge. */
static uint32_t low_bit_lagging(struct decoder *decoder, unsigned pins, bool a_rose)
{
	if (a_rose) {
		decoder->lagging = decoder->stages;
		decoder->stages = decoder->stages << 1 | !(pins & PIN_B);
	}
	return decoder->lagging;
}

static uint32_t high_bit(struct decoder *decoder, unsigned pins, bool a_rose)
{
	if (a_rose)
		decoder->stages = decoder->stages << 1 | !!(pins & PIN_C);
	return !!(pins & PIN_B) == decoder->enabled_by_high ? decoder->stages : 0;
}

static uint32_t banks_of_eight(struct decoder *decoder, unsigned pins, bool a_rose)
{
	if (a_rose && pins & PIN_C)
		decoder->stages = decoder->stages << 1 | !!(pins & PIN_B);
	return (decoder->stages & 0xff) << 8 * (pins >> 3);
}

static const struct {
	const char *address;
	uint32_t (*decode)(struct decoder *decoder, unsigned pins, bool a_rose);
} circuits[] = {
	{ "one-of-four", one_low_line },
	{ "ab-shift", low_bit_lagging },
	{ "abc-shift", high_bit },
	{ "abc-step", high_bit },
	{ "sm5266", banks_of_eight },
};

struct decoder decoder_create(const struct spec *board, unsigned rows)
{
	struct decoder decoder = {
		.decode = binary,
		.rows = rows,
		.enabled_by_high = strcmp(spec_word(board, "row-enable"), "high") == 0,
		.stages = UINT32_MAX,
		.lagging = UINT32_MAX,
	};

	for (size_t i = 0; i < ARRAY_LEN(circuits); i++)
		if (strcmp(circuits[i].address, spec_word(board, "address")) == 0)
			decoder.decode = circuits[i].decode;
	decoder_drive(&decoder, 0);
	return decoder;
}

void decoder_drive(struct decoder *decoder, unsigned pins)
{
	uint32_t fitted = UINT32_MAX >> (32 - decoder->rows);

	decoder->selected = decoder->decode(decoder, pins, pins & ~decoder->pins & PIN_A) & fitted;
	decoder->pins = pins;
}
