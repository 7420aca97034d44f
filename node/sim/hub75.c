/* A chain of HUB75 panels: six shift registers, their latches, and a row decoder. */
#include <stdlib.h>
#include <string.h>

#include "node/sim/model.h"

/* Light this soon after the row or the latches change is a ghost. A round figure, not measured. */
#define SETTLE_NS 50

enum pin {
	R1,
	G1,
	B1,
	R2,
	G2,
	B2,
	CLK,
	LAT,
	OE,
	A,
	B,
	C,
	D,
	E
};

static const char *const pin_names[] = { "R1", "G1", "B1", "R2", "G2", "B2", "CLK", "LAT", "OE",
	"A", "B", "C", "D", "E" };

#define COLOR_PINS 6
#define COLOR_MASK ((1 << COLOR_PINS) - 1)

struct panel {
	size_t columns;
	unsigned rows; /* in each half */
	unsigned address_mask;
	unsigned pins;
	/* A byte for each column from the left, a bit for each colour pin. Data enters on the
	 * right. */
	uint8_t *shifted, *latched;
	int64_t unsettled_ns;
};

static void *create(const struct spec *board, int width, int height)
{
	struct panel *panel = xcalloc(1, sizeof *panel);

	panel->columns = width;
	panel->rows = height / 2;
	/* Address pins that the decoder has no use for are not connected. */
	while (panel->address_mask + 1 < panel->rows)
		panel->address_mask = panel->address_mask << 1 | 1;
	panel->shifted = xcalloc(width, 1);
	panel->latched = xcalloc(width, 1);
	return panel;
}

static void destroy(void *model)
{
	struct panel *panel = model;

	free(panel->shifted);
	free(panel->latched);
	free(panel);
}

static int find_pin(const void *model, const char *name)
{
	for (size_t pin = 0; pin < ARRAY_LEN(pin_names); pin++)
		if (strcmp(pin_names[pin], name) == 0)
			return (int)pin;
	return -1;
}

static bool is_high(const struct panel *panel, enum pin pin)
{
	return panel->pins >> pin & 1;
}

static unsigned selected_row(const struct panel *panel)
{
	return panel->pins >> A & panel->address_mask;
}

static void shift_in(struct panel *panel, const uint8_t *values, size_t count)
{
	size_t fresh = MIN(count, panel->columns), kept = panel->columns - fresh;

	memmove(panel->shifted, panel->shifted + fresh, kept);
	memcpy(panel->shifted + kept, values + count - fresh, fresh);
}

static void change(void *model, int pin, bool level)
{
	struct panel *panel = model;
	unsigned row = selected_row(panel);

	panel->pins = (panel->pins & ~(1U << pin)) | (unsigned)level << pin;
	if (pin == CLK && level)
		shift_in(panel, &(uint8_t){ panel->pins & COLOR_MASK }, 1);
	if (selected_row(panel) != row)
		panel->unsettled_ns = SETTLE_NS;
	/* The latches follow the registers for as long as LAT is high. */
	if (is_high(panel, LAT) && memcmp(panel->latched, panel->shifted, panel->columns) != 0) {
		memcpy(panel->latched, panel->shifted, panel->columns);
		panel->unsettled_ns = SETTLE_NS;
	}
}

static bool clock_in(void *model, const struct burst *burst)
{
	struct panel *panel = model;
	uint8_t used = 0;

	if (burst->data.first != R1 || burst->data.count != COLOR_PINS || burst->clock != CLK ||
		is_high(panel, CLK) || is_high(panel, LAT))
		return false;
	for (size_t i = 0; i < burst->count; i++)
		used |= burst->values[i];
	if (used & ~COLOR_MASK)
		return false;
	shift_in(panel, burst->values, burst->count);
	return true;
}

static void shine(const struct panel *panel, unsigned row, uint32_t ns, struct light *light)
{
	const glow by_color[8] = { { 0, 0, 0 }, { ns, 0, 0 }, { 0, ns, 0 }, { ns, ns, 0 },
		{ 0, 0, ns }, { ns, 0, ns }, { 0, ns, ns }, { ns, ns, ns } };
	size_t columns = panel->columns;
	const uint8_t *latched = panel->latched;
	glow *upper = light->pixels + row * columns, *lower = upper + panel->rows * columns;

	for (size_t x = 0; x < columns; x++) {
		upper[x] += by_color[latched[x] & 7];
		lower[x] += by_color[latched[x] >> R2];
	}
	light->line_ns[row] += ns;
}

static int64_t count_lit(const struct panel *panel)
{
	int64_t lit = 0;

	for (size_t x = 0; x < panel->columns; x++)
		lit += __builtin_popcount(panel->latched[x]);
	return lit;
}

static void elapse(void *model, int64_t ns, struct light *light)
{
	struct panel *panel = model;
	int64_t ghostly_ns = MIN(ns, panel->unsettled_ns);

	panel->unsettled_ns -= ghostly_ns;
	if (is_high(panel, OE) || selected_row(panel) >= panel->rows)
		return;
	shine(panel, selected_row(panel), (uint32_t)ns, light);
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
