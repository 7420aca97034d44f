/* The linker sends the driver's ioctl() to a chip of 100 lines, played here. */
#include <errno.h>
#include <linux/gpio.h>
#include <string.h>
#include <unistd.h>

#include "tests/node/ports/probe.h"
#include "tests/support/test.h"

#define PINS "R1:40+G1:41+B1:42+R2:3+G2:2+B2:1+A:9+B:8+C:7+D:none+E:none+CLK:63+LAT:0+OE:20"
#define BUSY_LINE 77

static struct chip {
	struct gpio_v2_line_request request;
	uint64_t levels;
	int failure;
} chip;

static int fail_with(int number)
{
	errno = number;
	return -1;
}

static int set_values(uint64_t bits, uint64_t mask)
{
	if (!mask)
		return fail_with(EINVAL);
	for (uint32_t i = 0; i < chip.request.num_lines; i++) {
		uint64_t line = UINT64_C(1) << chip.request.offsets[i];

		if (mask >> i & 1)
			chip.levels = bits >> i & 1 ? chip.levels | line : chip.levels & ~line;
	}
	probe_pins(chip.levels);
	return 0;
}

static int get_lines(int fd, struct gpio_v2_line_request *request)
{
	const struct gpio_v2_line_config_attribute *values = &request->config.attrs[0];

	for (uint32_t i = 0; i < request->num_lines; i++)
		if (request->offsets[i] == BUSY_LINE)
			return fail_with(EBUSY);
	assert_int_equal(request->config.flags, GPIO_V2_LINE_FLAG_OUTPUT);
	assert_int_equal(request->config.num_attrs, 1);
	assert_int_equal(values->attr.id, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES);
	request->fd = dup(fd);
	chip.request = *request;
	return set_values(values->attr.values, values->mask);
}

int fake_ioctl(int fd, unsigned long request, void *argument) __asm__("__wrap_ioctl");
int fake_ioctl(int fd, unsigned long request, void *argument)
{
	struct gpio_v2_line_values *values = argument;
	struct gpio_v2_line_info *line = argument;

	if (chip.failure)
		return fail_with(chip.failure);
	switch (request) {
	case GPIO_GET_CHIPINFO_IOCTL:
		((struct gpiochip_info *)argument)->lines = 100;
		return 0;
	case GPIO_V2_GET_LINEINFO_IOCTL:
		if (line->offset == BUSY_LINE)
			*line = (struct gpio_v2_line_info){ .offset = BUSY_LINE,
				.consumer = "onewire",
				.flags = GPIO_V2_LINE_FLAG_USED };
		return 0;
	case GPIO_V2_GET_LINE_IOCTL:
		return get_lines(fd, argument);
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		assert_int_equal(fd, chip.request.fd);
		return set_values(values->bits, values->mask);
	default:
		return fail_with(ENOTTY);
	}
}

static void lights_the_model(void **state)
{
	struct error err;

	assert_ok(probe_open("hub75:16x16", "gpiochip:%s,pins=" PINS, &err), &err);
	assert_string_equal(chip.request.consumer, "lampwall");
	assert_int_equal(chip.request.num_lines, 12);
	assert_int_equal(chip.levels, 1 << 20);
	probe_check_picture((const int[]){ 40, 41, 42, 3, 2, 1, 9, 8, 7, -1, -1, 63, 0, 20 });
}

static void reports_a_lost_chip_once(void **state)
{
	struct error err;
	struct scan_report report;
	struct port *port = probe_open("hub75", "gpiochip:%s,pins=" PINS, &err);

	chip.failure = ENODEV;
	port_set(port, one_wire(0), 1);
	assert_false(port->driver->end_scan(port, &report, &err));
	assert_contains(err.message, "No such device. Check that it is still there");
	assert_true(port->driver->end_scan(port, &report, &err));
}

static const struct refusal_row {
	const char *name, *port;
	int failure;
	const char *says;
} refusals[] = {
	{ "no device", "gpiochip:%s-missing", 0, "gpiodetect" },
	{ "not a chip", "gpiochip:%s", ENOTTY, "is not a GPIO chip" },
	{ "no pins", "gpiochip:%s", 0, "Add pins=WIRE:PIN" },
	{ "past the last line", "gpiochip:%s,pins=OE:100", 0, "from 0 to 99" },
	{ "a busy line",
		"gpiochip:%s,pins=R1:1+G1:2+B1:3+R2:4+G2:5+B2:6+A:7+B:8+C:9+D:10+E:11+CLK:12+LAT:77+"
		"OE:13",
		0, "in use by \"onewire\"" },
};

static void refuses(void **state)
{
	const struct refusal_row *row = *state;

	chip.failure = row->failure;
	probe_refuses("hub75", row->port, row->says);
}

static int clean_up(void **state)
{
	probe_close(state);
	chip = (struct chip){ 0 };
	return 0;
}

int main(void)
{
	tests_set_teardown(clean_up);
	TEST(lights_the_model);
	TEST(reports_a_lost_chip_once);
	TEST_ROWS(refuses, refusals);
	return tests_run();
}
