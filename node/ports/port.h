/* Where a board's signals go. A new port is a file and a row in port.c. */
#pragma once

#include <stdatomic.h>

#include "node/config/spec.h"
#include "node/scan/wires.h"
#include "proto/pixel/image.h"

/* In virtual time, each change of pins takes this long. Three to a clock make 16.7 MHz. */
#define PORT_STEP_NS 20

/* What a board's signals travel as. All but pins go through a port's write(). */
enum carrier {
	CARRIER_PINS,
	CARRIER_SPI,      /* each write is one transfer */
	CARRIER_UDP,      /* one datagram */
	CARRIER_ETHERNET, /* one frame, from its addresses on */
	CARRIER_SCREEN,   /* one whole picture */
};

#define CARRIES(carrier) (1U << (carrier))
#define CARRIES_ANY (~0U)

/* What a board that takes bytes needs of its carrier. */
struct feed {
	int spi_hz;
	int udp_port;    /* unless the user names another */
	bool has_groups; /* it calls set_group() */
};

/* The board at the far end. What it points to outlasts the port. */
struct port_load {
	const struct spec *spec;
	enum carrier carrier;
	int width, height; /* of the whole chain, in LEDs */
	const struct wire *wires;
	int wire_count;
	struct feed feed;
};

/* What a port can tell of one scan. */
struct scan_report {
	int64_t duration_ns;     /* 0: not known; board_scan() measures it in real time */
	int64_t longest_line_ns; /* 0: not known; board_scan() fills it in */
	int64_t ghost_ns;        /* only from a port that sees light */
};

/* What has gone out so far. Only the scan writes to it, and after a crash the guardian. */
struct tally {
	atomic_uint lines;
	unsigned packets, frames; /* for boards that number them */
};

/* Each driver's own state starts with this. */
struct port {
	const struct port_driver *driver;
	int64_t line_began_ns, longest_line_ns;
	int rest_per_mille;   /* of each scan's time, slept after it while the board is dark */
	int stretch_ppm;      /* lengthens every pulse and wait; see scan/align.h */
	int64_t stretched_ns; /* the sum of what that added */
	struct tally own_tally, *shared_tally; /* the second is the guardian's, if there is one */
};

/* Only open and read_light may allocate, and only read_light runs beside the scan. */
struct port_driver {
	struct spec_form form;
	unsigned carriers; /* CARRIES() of each */
	/* It has hardware behind it. Others work in virtual time, one scan for each new picture. */
	bool real_time;
	const char *faster; /* optional: what would raise the refresh rate, as a sentence */

	/* Leaves every wire at rest. On failure: NULL, with err set. */
	struct port *(*open)(
		const struct spec *spec, const struct port_load *load, struct error *err);
	/* Frees the port even when it fails. */
	bool (*close)(struct port *port, struct error *err);
	/* Reports any failure since the last call, so that the calls below need not. */
	bool (*end_scan)(struct port *port, struct scan_report *report, struct error *err);

	void (*set)(struct port *port, struct bus bus, uint32_t value);
	void (*shift)(struct port *port, const struct burst *burst);
	/* Turns a wire over for exactly this long, which is PORT_STEP_NS or more. */
	void (*pulse)(struct port *port, int wire, int64_t ns);
	void (*wait)(struct port *port, int64_t ns);

	void (*write)(struct port *port, struct bytes bytes);

	/* Optional: the IPv4 group for later writes, if the user asked for multicast. */
	void (*set_group)(struct port *port, uint32_t group);
	/* Optional: the port's own time, real or virtual. */
	int64_t (*now_ns)(const struct port *port);
	/* Optional: the light of the last whole scan, into an image of the board's size. */
	void (*read_light)(struct port *port, struct image *image);
};

extern const struct port_driver null_port, sim_port, vcd_port;
extern const struct port_driver gpiochip_port, ppdev_port, rpi_port;
extern const struct port_driver ethernet_port, fb_port, spidev_port, udp_port;

/* Reads --port. On failure: NULL, with err set. */
const struct port_driver *port_parse(struct spec *spec, const char *text, struct error *err);
void port_print_help(FILE *out);
/* Fails with the list of the ports that do carry it. */
bool port_check_carrier(const struct port_driver *driver, enum carrier carrier, struct error *err);
/* A driver calls this after each row or column, so that the longest can be reported. */
void port_end_line(struct port *port);
/* A `shift` made of `set`s, for ports with no quicker way. */
void port_shift_by_edges(struct port *port, const struct burst *burst);

static inline struct tally *port_tally(struct port *port)
{
	return port->shared_tally ? port->shared_tally : &port->own_tally;
}

static inline void port_set(struct port *port, struct bus bus, uint32_t value)
{
	port->driver->set(port, bus, value);
}

static inline void port_shift(struct port *port, const struct burst *burst)
{
	port->driver->shift(port, burst);
}

static inline int64_t port_stretch(struct port *port, int64_t ns)
{
	if (!port->stretch_ppm)
		return ns;

	int64_t added_ns = (ns * port->stretch_ppm + 500000) / 1000000;

	port->stretched_ns += added_ns;
	return ns + added_ns;
}

static inline void port_pulse(struct port *port, int wire, int64_t ns)
{
	port->driver->pulse(port, wire, port_stretch(port, ns));
}

static inline void port_wait(struct port *port, int64_t ns)
{
	port->driver->wait(port, port_stretch(port, ns));
}

static inline void port_write(struct port *port, const void *data, size_t size)
{
	port->driver->write(port, (struct bytes){ data, size });
}
