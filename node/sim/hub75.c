/* Chains of HUB75 panels: six shift registers each, their latches, and a row decoder. */
#include <stdlib.h>
#include <string.h>

#include "node/sim/hub75_decoder.h"
#include "node/sim/hub75_wiring.h"
#include "node/sim/model.h"

/* Light this soon after the row or the latches change is a ghost. A round figure, not measured. */
#define SETTLE_NS 50

enum pin {
	CLK,
	LAT,
	OE,
	A,
	R1 = A + 5
};

static const char *const pin_names[] = { "CLK", "LAT", "OE", "A", "B", "C", "D", "E", "R1", "G1",
	"B1", "R2", "G2", "B2", "R1_2", "G1_2", "B1_2", "R2_2", "G2_2", "B2_2", "R1_3", "G1_3",
	"B1_3", "R2_3", "G2_3", "B2_3" };

#define COLOR_PINS 6
#define COLOR_MASK ((1 << COLOR_PINS) - 1)
#define CHIP_OUTPUTS 16

/* What an FM chip does when LAT falls, by the number of clocks for which it was high. */
enum command {
	LATCH_PULSE = 0,
	LATCH_DATA = 3,
	WRITE_THIRD = 10,
	WRITE_GAIN = 11,
	WRITE_CONTROL = 12,
};

/* An FM chip gives light once each of its registers holds one of these bits. */
static const uint16_t waking_bits[] = { 0xffff, 0x07e0, 0x0040 };

struct panel {
	struct wiring wiring;
	struct decoder decoder;
	size_t size; /* of each array below: a byte for each chain's columns, a bit for each pin */
	uint8_t *shifted, *latched;
	uint8_t *awake[3]; /* by each of an FM chip's registers */
	bool is_fm, takes_pulse;
	size_t latch_clocks;
	uint32_t pins, full_ns;
	int64_t unsettled_ns;
};

static void *create(const struct spec *board, int width, int height)
{
	struct panel *panel = xcalloc(1, sizeof *panel);
	const char *chip = spec_word(board, "chip");

	panel->wiring = wiring_trace(board);
	panel->decoder = decoder_create(board, panel->wiring.rows);
	panel->size = panel->wiring.chains * panel->wiring.columns;
	panel->shifted = xcalloc(2 + ARRAY_LEN(panel->awake), panel->size);
	panel->latched = panel->shifted + panel->size;
	for (size_t i = 0; i < ARRAY_LEN(panel->awake); i++)
		panel->awake[i] = panel->latched + (i + 1) * panel->size;
	panel->full_ns = spec_value(board, "plane-ns") * ((1U << spec_value(board, "planes")) - 1);
	panel->is_fm = strncmp(chip, "fm", 2) == 0;
	panel->takes_pulse = strcmp(spec_word(board, "latch"), "pulse") == 0;
	if (strcmp(chip, "fm6127") != 0)
		memset(panel->awake[0], COLOR_MASK, panel->size);
	return panel;
}

static void destroy(void *model)
{
	struct panel *panel = model;

	free(panel->wiring.outputs);
	free(panel->shifted);
	free(panel);
}

static int find_pin(const void *model, const char *name)
{
	const struct panel *panel = model;

	for (size_t pin = 0; pin < R1 + COLOR_PINS * panel->wiring.chains; pin++)
		if (strcmp(pin_names[pin], name) == 0)
			return (int)pin;
	return -1;
}

static bool is_high(const struct panel *panel, enum pin pin)
{
	return panel->pins >> pin & 1;
}

/* Moves a chain's bits along, and gives the place of the `count` new ones at its near end. */
static uint8_t *make_room(struct panel *panel, size_t chain, size_t count)
{
	size_t columns = panel->wiring.columns;
	uint8_t *stages = panel->shifted + chain * columns;

	memmove(stages, stages + count, columns - count);
	return stages + columns - count;
}

static void write_register(struct panel *panel, size_t number)
{
	for (size_t chip = 0; chip + CHIP_OUTPUTS <= panel->size; chip += CHIP_OUTPUTS) {
		uint8_t awake = 0;

		for (int bit = 0; bit < CHIP_OUTPUTS; bit++)
			if (waking_bits[number] >> bit & 1)
				awake |= panel->shifted[chip + CHIP_OUTPUTS - 1 - bit];
		memset(panel->awake[number] + chip, awake, CHIP_OUTPUTS);
	}
}

static void obey(struct panel *panel, size_t command)
{
	if (command >= WRITE_THIRD && command <= WRITE_CONTROL)
		write_register(panel, command - WRITE_THIRD);
	if (command != LATCH_DATA && !(command == LATCH_PULSE && panel->takes_pulse))
		return;
	for (size_t i = 0; i < panel->size; i++)
		panel->latched[i] = panel->shifted[i] & panel->awake[0][i] & panel->awake[1][i] &
			panel->awake[2][i];
	panel->unsettled_ns = SETTLE_NS;
}

/* A plain chip's latches follow its registers for as long as LAT is high. */
static void follow(struct panel *panel)
{
	if (is_high(panel, LAT) && memcmp(panel->latched, panel->shifted, panel->size) != 0) {
		memcpy(panel->latched, panel->shifted, panel->size);
		panel->unsettled_ns = SETTLE_NS;
	}
}

static void change(void *model, int pin, bool level)
{
	struct panel *panel = model;
	uint32_t selected = panel->decoder.selected;

	panel->pins = (panel->pins & ~(1U << pin)) | (uint32_t)level << pin;
	if (pin >= R1 || pin == OE)
		return;
	if (pin >= A)
		decoder_drive(&panel->decoder, panel->pins >> A & 0x1f);
	if (panel->decoder.selected != selected)
		panel->unsettled_ns = SETTLE_NS;
	for (size_t chain = 0; pin == CLK && level && chain < panel->wiring.chains; chain++)
		*make_room(panel, chain, 1) = panel->pins >> (R1 + COLOR_PINS * chain) & COLOR_MASK;

	if (!panel->is_fm)
		follow(panel);
	else if (pin == LAT && !level)
		obey(panel, panel->latch_clocks);
	panel->latch_clocks = pin == LAT ? 0 : panel->latch_clocks + (pin == CLK && level);
}

static bool clock_in(void *model, const struct burst *burst)
{
	struct panel *panel = model;
	size_t chains = panel->wiring.chains, fresh = MIN(burst->count, panel->wiring.columns);
	size_t first = burst->count - fresh;

	if (burst->data.first != R1 || burst->data.count != COLOR_PINS * (int)chains ||
		burst->clock != CLK || is_high(panel, CLK) || is_high(panel, LAT))
		return false;
	for (size_t chain = 0; chain < chains; chain++) {
		uint8_t *restrict stages = make_room(panel, chain, fresh);
		const uint8_t *values = burst->values + first;

		for (size_t i = 0; chains == 1 && i < fresh; i++)
			stages[i] = values[i] & COLOR_MASK;
		for (size_t i = 0; chains > 1 && i < fresh; i++)
			stages[i] =
				burst_value(burst, first + i) >> COLOR_PINS * chain & COLOR_MASK;
	}
	return true;
}

static void shine_plainly(
	const uint8_t *latched, size_t columns, uint32_t ns, glow *upper, glow *lower)
{
	const glow by_color[8] = { { 0, 0, 0 }, { ns, 0, 0 }, { 0, ns, 0 }, { ns, ns, 0 },
		{ 0, 0, ns }, { ns, 0, ns }, { 0, ns, ns }, { ns, ns, ns } };

	for (size_t x = 0; x < columns; x++) {
		upper[x] += by_color[latched[x] & 7];
		lower[x] += by_color[latched[x] >> 3];
	}
}

static void shine_on(const struct output *output, unsigned inputs, uint32_t ns, struct light *light)
{
	for (int input = 0; output->pixel != OUTPUT_UNUSED && input < 3; input++)
		light->pixels[output->pixel][output->lane[input]] += ns * (inputs >> input & 1);
}

static void shine(const struct panel *panel, size_t row, uint32_t ns, struct light *light)
{
	const struct wiring *wiring = &panel->wiring;
	size_t columns = wiring->columns, half = wiring->rows * columns;

	for (size_t chain = 0; chain < wiring->chains; chain++) {
		const uint8_t *latched = panel->latched + chain * columns;
		size_t upper = 2 * chain * half + row * columns, lower = upper + half;

		if (!wiring->outputs)
			shine_plainly(
				latched, columns, ns, light->pixels + upper, light->pixels + lower);
		for (size_t x = 0; wiring->outputs && x < columns; x++) {
			shine_on(&wiring->outputs[upper + x], latched[x], ns, light);
			shine_on(&wiring->outputs[lower + x], latched[x] >> 3, ns, light);
		}
	}
	light->line_ns[row] += ns;
}

static int64_t count_lit(const struct panel *panel)
{
	int64_t lit = 0;

	for (size_t i = 0; i < panel->size; i++)
		lit += __builtin_popcount(panel->latched[i]);
	return lit * __builtin_popcount(panel->decoder.selected);
}

static void elapse(void *model, int64_t ns, struct light *light)
{
	struct panel *panel = model;
	int64_t ghostly_ns = MIN(ns, panel->unsettled_ns);

	panel->unsettled_ns -= ghostly_ns;
	light->full_ns = panel->full_ns;
	if (is_high(panel, OE))
		return;
	for (uint32_t rows = panel->decoder.selected; rows; rows &= rows - 1)
		shine(panel, __builtin_ctz(rows), (uint32_t)ns, light);
	if (ghostly_ns > 0)
		light->ghost_ns += ghostly_ns * count_lit(panel);
}

const struct model_kind hub75_model = {
	.board = "hub75",
	.create = create,
	.destroy = destroy,
	.find_pin = find_pin,
	.change = change,
	.elapse = elapse,
	.clock_in = clock_in,
};
