/* Discards every signal, which leaves the cost of all the rest to be measured. */
#include <stdlib.h>

#include "node/ports/port.h"

static struct port *null_open(
	const struct spec *spec, const struct port_load *load, struct error *err)
{
	return xmemdup(&(struct port){ .driver = &null_port }, sizeof(struct port));
}

static bool null_close(struct port *port, struct error *err)
{
	free(port);
	return true;
}

static bool null_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	*report = (struct scan_report){ 0 };
	return true;
}

static void null_set(struct port *port, struct bus bus, uint32_t value)
{
}

static void null_shift(struct port *port, const struct burst *burst)
{
}

static void null_pulse(struct port *port, int wire, int64_t ns)
{
}

static void null_wait(struct port *port, int64_t ns)
{
}

static void null_write(struct port *port, struct bytes bytes)
{
}

const struct port_driver null_port = {
	.form = { .kind = "null", .help = "discards the signals" },
	.carriers = CARRIES_ANY,
	.open = null_open,
	.close = null_close,
	.end_scan = null_end_scan,
	.set = null_set,
	.shift = null_shift,
	.pulse = null_pulse,
	.wait = null_wait,
	.write = null_write,
};
