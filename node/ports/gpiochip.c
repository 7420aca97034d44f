/* The GPIO character device of any Linux board, at one system call for each change. */
#include <errno.h>
#include <linux/gpio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "node/ports/pins.h"
#include "node/ports/wiring.h"

static const struct spec_option options[] = {
	WIRING_PINS_OPTION("each wire's line on the chip"),
};

static const struct device_advice advice = {
	"Name one that gpiodetect lists, as in gpiochip:/dev/gpiochip1.", "gpio"
};

static bool read_wiring(struct wiring *wiring, const struct pin_port *pins, const struct spec *spec,
	const struct port_load *load, struct error *err)
{
	struct gpiochip_info chip = { 0 };

	if (ioctl(pins->fd, GPIO_GET_CHIPINFO_IOCTL, &chip) < 0)
		return error_set(err, ERROR_INVALID, "%s is not a GPIO chip. %s", pins->path,
			advice.missing);
	return wiring_read(
		wiring, "", spec, load, (struct pin_range){ 0, (int)chip.lines - 1 }, err);
}

static bool explain_refusal(
	const struct pin_port *pins, const struct gpio_v2_line_request *request, struct error *err)
{
	int cause = errno;

	for (uint32_t i = 0; cause == EBUSY && i < request->num_lines; i++) {
		struct gpio_v2_line_info line = { .offset = request->offsets[i] };

		if (ioctl(pins->fd, GPIO_V2_GET_LINEINFO_IOCTL, &line) == 0 &&
			line.flags & GPIO_V2_LINE_FLAG_USED)
			return error_set(err, ERROR_CONFLICT,
				"Line %u of %s is in use by \"%.32s\". Stop that, or move the wire "
				"with pins=.",
				line.offset, pins->path,
				*line.consumer ? line.consumer : "the kernel");
	}
	return error_set(err, ERROR_SYSTEM,
		"Cannot take the lines of %s: %s. Check with gpioinfo that they can be outputs, and "
		"that Linux is 5.10 or later.",
		pins->path, strerror(cause));
}

/* The lines become outputs already at rest. Their descriptor takes the place of the chip's. */
static bool take_lines(struct pin_port *pins, const struct wiring *wiring,
	const struct port_load *load, struct error *err)
{
	struct gpio_v2_line_request request = {
		.consumer = "lampwall",
		.config = { .flags = GPIO_V2_LINE_FLAG_OUTPUT, .num_attrs = 1 },
	};
	struct gpio_v2_line_config_attribute *rest = &request.config.attrs[0];

	for (int wire = 0; wire < load->wire_count; wire++) {
		if (wiring->pins[wire] == WIRING_NONE)
			continue;
		if (request.num_lines == GPIO_V2_LINES_MAX)
			return error_set(err, ERROR_TOO_LARGE,
				"The board has %d wires, and gpiochip drives %d. Split it between "
				"nodes.",
				load->wire_count, GPIO_V2_LINES_MAX);
		pins_connect(pins, load, wire, (int)request.num_lines);
		request.offsets[request.num_lines++] = wiring->pins[wire];
		rest->mask |= pins->bits[wire];
	}
	rest->attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
	rest->attr.values = pins->levels;
	if (ioctl(pins->fd, GPIO_V2_GET_LINE_IOCTL, &request) < 0)
		return explain_refusal(pins, &request, err);
	close(pins->fd);
	pins->fd = request.fd;
	return true;
}

static struct port *gpiochip_open(
	const struct spec *spec, const struct port_load *load, struct error *err)
{
	struct pin_port *pins = xcalloc(1, sizeof *pins);
	struct wiring wiring;

	pins->port.driver = &gpiochip_port;
	if (!pins_open(pins, spec->argument, &advice, err) ||
		!read_wiring(&wiring, pins, spec, load, err) ||
		!take_lines(pins, &wiring, load, err))
		return pins_abandon(pins);
	return &pins->port;
}

static void gpiochip_set(struct port *port, struct bus bus, uint32_t value)
{
	struct pin_port *pins = (struct pin_port *)port;
	struct gpio_v2_line_values values = { .mask = pins_update(pins, bus, value) };

	values.bits = pins->levels & values.mask;
	if (values.mask)
		pins_note(pins, ioctl(pins->fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values));
}

const struct port_driver gpiochip_port = {
	.form = {
		.kind = "gpiochip",
		.help = "any Linux board's GPIO lines",
		.argument = "DEVICE",
		.initial = "/dev/gpiochip0",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.carriers = CARRIES(CARRIER_PINS),
	.real_time = true,
	.faster = "On a Raspberry Pi, use --port rpi.",
	.open = gpiochip_open,
	.close = pins_close,
	.end_scan = pins_end_scan,
	.set = gpiochip_set,
	.shift = port_shift_by_edges,
	.pulse = pins_pulse,
	.wait = pins_wait,
	.now_ns = pins_now_ns,
};
