#include "node/boards/strobed.h"

void strobed_finish(struct board *board)
{
	struct strobed *strobed = board->state;

	strobed->pulse_ns = spec_value(&board->spec, "pulse-ns");
	board->prepared_size =
		sizeof(struct dots) + ((size_t)strobed->clocks << strobed->select.count);
}

/* Not a burst, which goes as fast as the port can: these boards' logic is slower than that. */
static void shift(const struct strobed *strobed, const uint8_t *values, struct port *port)
{
	for (int i = 0; i < strobed->clocks; i++) {
		port_set(port, strobed->data, values[i]);
		port_wait(port, strobed->pulse_ns);
		port_pulse(port, strobed->clock, strobed->pulse_ns);
	}
}

void strobed_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct strobed *strobed = board->state;
	const struct dots *dots = prepared;

	for (int line = 0; line < 1 << strobed->select.count; line++) {
		shift(strobed, dots->values + line * strobed->clocks, port);
		if (!strobed->latch_first)
			port_set(port, strobed->select, line);
		port_wait(port, strobed->pulse_ns);
		port_pulse(port, strobed->latch, strobed->pulse_ns);
		if (strobed->latch_first)
			port_set(port, strobed->select, line);
		dots_flash(dots, port, strobed->enable);
		port_end_line(port);
	}
}

void strobed_darken(const struct board *board, struct port *port)
{
	const struct strobed *strobed = board->state;

	port_set(port, one_wire(strobed->enable), board->wires[strobed->enable].rest);
}
