#include "node/boards/hub75_rows.h"

static void select_direct(const struct hub75_rows *rows, int row, struct port *port)
{
	port_set(port, (struct bus){ HUB75_A, 5 }, row);
}

static void select_one_of_four(const struct hub75_rows *rows, int row, struct port *port)
{
	port_set(port, (struct bus){ HUB75_A, 4 }, 0xf ^ 1U << row);
}

/* Every shift register takes its data as A rises. */
static void clock_bit(struct port *port, enum hub75_wire data, bool level)
{
	port_shift(port, &(struct burst){ one_wire(data), HUB75_A, &(uint8_t){ level }, 1 });
}

/* The outputs lag the register by a clock, so one more brings the row out. */
static void select_ab_shift(const struct hub75_rows *rows, int row, struct port *port)
{
	for (int stage = rows->count - 1; stage >= 0; stage--)
		clock_bit(port, HUB75_B, stage != row);
	clock_bit(port, HUB75_B, row != 0);
}

static void select_abc_shift(const struct hub75_rows *rows, int row, struct port *port)
{
	for (int stage = rows->count - 1; stage >= 0; stage--)
		clock_bit(port, HUB75_C, stage == row);
}

static void select_abc_step(const struct hub75_rows *rows, int row, struct port *port)
{
	clock_bit(port, HUB75_C, row == 0);
}

static void start_abc(const struct hub75_rows *rows, struct port *port)
{
	port_set(port, one_wire(HUB75_B), rows->enable);
	select_abc_shift(rows, -1, port);
}

static void select_sm5266(const struct hub75_rows *rows, int row, struct port *port)
{
	port_set(port, one_wire(HUB75_C), 1);
	for (int stage = 7; stage >= 0; stage--)
		clock_bit(port, HUB75_B, stage == row % 8);
	port_set(port, one_wire(HUB75_C), 0);
	port_set(port, (struct bus){ HUB75_D, 2 }, row / 8);
}

const char *const hub75_addressing_names[] = { "direct", "one-of-four", "ab-shift", "abc-shift",
	"abc-step", "sm5266", NULL };

const struct hub75_addressing hub75_addressings[] = {
	{ .rows_max = 32, .select = select_direct },
	{ .rows_max = 4, .select = select_one_of_four },
	{ .rows_max = 32, .select = select_ab_shift },
	{ .rows_max = 32, .select = select_abc_shift, .start = start_abc },
	{ .rows_max = 32, .select = select_abc_step, .start = start_abc },
	{ .rows_max = 32, .select = select_sm5266 },
};
