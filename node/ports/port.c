#include "node/ports/port.h"

static const struct port_driver *const drivers[] = {
	&sim_port,
	&vcd_port,
	&null_port,
	&rpi_port,
	&gpiochip_port,
	&ppdev_port,
	&spidev_port,
	&udp_port,
	&ethernet_port,
	&fb_port,
};

static const struct spec_form *form_at(size_t row)
{
	return &drivers[row]->form;
}

static const struct spec_family family = { "port", ARRAY_LEN(drivers), form_at };

const struct port_driver *port_parse(struct spec *spec, const char *text, struct error *err)
{
	size_t row;

	return spec_parse(spec, &row, &family, text, err) ? drivers[row] : NULL;
}

void port_print_help(FILE *out)
{
	spec_print_help(&family, out);
}

bool port_check_carrier(const struct port_driver *driver, enum carrier carrier, struct error *err)
{
	if (driver->carriers & CARRIES(carrier))
		return true;
	error_format(err, ERROR_INVALID, "Use one of");
	for (size_t row = 0, listed = 0; row < ARRAY_LEN(drivers); row++)
		if (drivers[row]->carriers & CARRIES(carrier))
			error_format(err, ERROR_INVALID, "%s%s %s", err->message,
				listed++ ? "," : ":", drivers[row]->form.kind);
	return error_set(err, ERROR_INVALID, "%s.", err->message);
}

void port_end_line(struct port *port)
{
	int64_t now_ns = port->driver->now_ns ? port->driver->now_ns(port) : 0;

	port->longest_line_ns = MAX(port->longest_line_ns, now_ns - port->line_began_ns);
	port->line_began_ns = now_ns;
	atomic_fetch_add_explicit(&port_tally(port)->lines, 1, memory_order_relaxed);
}

void port_shift_by_edges(struct port *port, const struct burst *burst)
{
	for (size_t i = 0; i < burst->count; i++) {
		port_set(port, burst->data, burst_value(burst, i));
		port_set(port, one_wire(burst->clock), 1);
		port_set(port, one_wire(burst->clock), 0);
	}
}
