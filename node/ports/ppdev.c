/* A PC's printer port. It is claimed for one scan or update at a time, so nodes can share it. */
#include <errno.h>
#include <linux/ppdev.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "node/ports/pins.h"
#include "node/ports/wiring.h"

/* The word has the data register in its low byte, and the control register above. */
#define DATA_BITS 0x0ff
#define CONTROL_BITS 0xf00
/* STROBE, AUTOFEED and SELECT-IN go low for a 1. */
#define CONTROL_INVERTED 0x0b
#define TV_WALL_PINS \
	"PP0:2 PP1:3 PP2:4 PP3:5 PP4:6 PP5:7 PP6:8 PP7:9 SEL0:1 SEL1:14 SEL2:16 SEL3:17"

/* The DB-25 pin of each bit of the word. */
static const int outputs[] = { 2, 3, 4, 5, 6, 7, 8, 9, 1, 14, 16, 17 };

struct ppdev {
	struct pin_port pins;
	bool claimed;
};

static const struct spec_option options[] = {
	WIRING_PINS_OPTION("each wire's DB-25 pin"),
};

static const struct device_advice advice = {
	"Run \"sudo modprobe ppdev\". A USB printer cable has no such device.", "lp"
};

static bool connect_wires(struct pin_port *pins, const struct spec *spec,
	const struct port_load *load, struct error *err)
{
	struct wiring wiring;

	if (!wiring_read(&wiring, TV_WALL_PINS, spec, load, (struct pin_range){ 1, 25 }, err))
		return false;
	for (int wire = 0; wire < load->wire_count; wire++) {
		for (int bit = 0; bit < (int)ARRAY_LEN(outputs); bit++)
			if (outputs[bit] == wiring.pins[wire])
				pins_connect(pins, load, wire, bit);
		if (!pins->bits[wire] && wiring.pins[wire] != WIRING_NONE)
			return error_set(err, ERROR_INVALID,
				"%s is on pin %d, which is not an output. Use 1 to 9, 14, 16 or 17.",
				load->wires[wire].name, wiring.pins[wire]);
	}
	return true;
}

/* Waits for our turn. EINVAL: the guardian, which shares the descriptor, has claimed it already. */
static int claim(int fd)
{
	return TEMP_FAILURE_RETRY(ioctl(fd, PPCLAIM)) < 0 && errno != EINVAL ? -1 : 0;
}

/* Likewise, EINVAL here means that the other process has released it. */
static void write_register(struct pin_port *pins, unsigned long request, uint8_t byte)
{
	int result = ioctl(pins->fd, request, &byte);

	if (result < 0 && errno == EINVAL && claim(pins->fd) == 0)
		result = ioctl(pins->fd, request, &byte);
	pins_note(pins, result);
}

/* Data goes first, so that it is steady before any strobe. */
static void drive(struct pin_port *pins, uint64_t mask)
{
	if (mask & DATA_BITS)
		write_register(pins, PPWDATA, pins->levels & DATA_BITS);
	if (mask & CONTROL_BITS)
		write_register(pins, PPWCONTROL, (pins->levels >> 8) ^ CONTROL_INVERTED);
}

/* Whoever had the port last may have left anything on it. */
static void take_turn(struct ppdev *ppdev)
{
	struct pin_port *pins = &ppdev->pins;
	int result = claim(pins->fd);

	pins_note(pins, result);
	ppdev->claimed = result == 0;
	if (ppdev->claimed) {
		pins_note(pins, ioctl(pins->fd, PPDATADIR, &(int){ 0 }));
		drive(pins, DATA_BITS | CONTROL_BITS);
	}
}

static bool ppdev_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	struct ppdev *ppdev = (struct ppdev *)port;

	if (ppdev->claimed)
		pins_note(&ppdev->pins, ioctl(ppdev->pins.fd, PPRELEASE));
	ppdev->claimed = false;
	return pins_end_scan(port, report, err);
}

static bool put_at_rest(struct ppdev *ppdev, struct error *err)
{
	struct scan_report report;

	take_turn(ppdev);
	if (!ppdev->claimed)
		return error_set(err, ERROR_SYSTEM,
			"Cannot claim %s: %s. Name a parallel port, such as /dev/parport0, that no "
			"other driver keeps to itself.",
			ppdev->pins.path, strerror(ppdev->pins.failure));
	return ppdev_end_scan(&ppdev->pins.port, &report, err);
}

static struct port *ppdev_open(
	const struct spec *spec, const struct port_load *load, struct error *err)
{
	struct ppdev *ppdev = xcalloc(1, sizeof *ppdev);
	struct pin_port *pins = &ppdev->pins;

	pins->port.driver = &ppdev_port;
	if (!pins_open(pins, spec->argument, &advice, err) ||
		!connect_wires(pins, spec, load, err) || !put_at_rest(ppdev, err))
		return pins_abandon(pins);
	return &pins->port;
}

static void ppdev_set(struct port *port, struct bus bus, uint32_t value)
{
	struct ppdev *ppdev = (struct ppdev *)port;

	if (!ppdev->claimed)
		take_turn(ppdev);
	drive(&ppdev->pins, pins_update(&ppdev->pins, bus, value));
}

const struct port_driver ppdev_port = {
	.form = {
		.kind = "ppdev",
		.help = "a parallel port",
		.argument = "DEVICE",
		.initial = "/dev/parport0",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.carriers = CARRIES(CARRIER_PINS),
	.real_time = true,
	.faster = "GPIO pins are faster than a parallel port.",
	.open = ppdev_open,
	.close = pins_close,
	.end_scan = ppdev_end_scan,
	.set = ppdev_set,
	.shift = port_shift_by_edges,
	.pulse = pins_pulse,
	.wait = pins_wait,
	.now_ns = pins_now_ns,
};
