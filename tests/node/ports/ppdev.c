/* The linker sends the driver's system calls to a port played here, by the kernel's numbers. */
#include <errno.h>
#include <string.h>

#include "tests/node/ports/probe.h"
#include "tests/support/test.h"

#define PINS "R1:2+G1:3+B1:4+R2:5+G2:6+B2:7+A:8+B:16+C:9+D:none+E:none+CLK:1+LAT:14+OE:17"

static struct printer {
	bool claimed;
	int claims, open_failure, claim_failure, refused;
	uint8_t data, control;
	/* At each rise of pin 17: the data, and above it pins 1, 14 and 16. */
	uint16_t strobed[16];
	size_t strobes;
} printer;

static int fail_with(int number)
{
	errno = number;
	return -1;
}

static void take_control(uint8_t byte)
{
	if (printer.control & 8 && !(byte & 8) && printer.strobes < ARRAY_LEN(printer.strobed))
		printer.strobed[printer.strobes++] = ((byte ^ 3) & 7) << 8 | printer.data;
	printer.control = byte;
}

int fake_ioctl(int fd, unsigned long request, const uint8_t *argument) __asm__("__wrap_ioctl");
int fake_ioctl(int fd, unsigned long request, const uint8_t *argument)
{
	if (printer.claim_failure)
		return fail_with(printer.claim_failure);
	if (printer.claimed == (request == 0x708b)) {
		printer.refused++;
		return fail_with(EINVAL);
	}
	switch (request) {
	case 0x708b:
	case 0x708c:
		printer.claimed = !printer.claimed;
		printer.claims += printer.claimed;
		return 0;
	case 0x40047090:
		assert_memory_equal(argument, &(int){ 0 }, sizeof(int));
		return 0;
	case 0x40017086:
		printer.data = *argument;
		break;
	case 0x40017084:
		take_control(*argument);
		break;
	default:
		return fail_with(ENOTTY);
	}
	probe_pins(printer.data << 2 | !(printer.control & 1) << 1 | !(printer.control & 2) << 14 |
		!!(printer.control & 4) << 16 | !(printer.control & 8) << 17);
	return 0;
}

int real_open(const char *path, int flags, int mode) __asm__("__real_open64");
int fake_open(const char *path, int flags, int mode) __asm__("__wrap_open64");
int fake_open(const char *path, int flags, int mode)
{
	if (printer.open_failure && strcmp(path, "/dev/parport0") == 0)
		return fail_with(printer.open_failure);
	return real_open(path, flags, mode);
}

static struct port *open_port(const char *board, const char *text)
{
	struct error err;
	struct port *port = probe_open(board, text, &err);

	assert_ok(port, &err);
	assert_false(printer.claimed);
	return port;
}

static void three_control_lines_are_inverted(void **state)
{
	struct port *port = open_port("tv-wall", "ppdev:%s");

	port_set(port, (struct bus){ 8, 4 }, 0xf);
	assert_int_equal(printer.control, 0x04);
	port_set(port, (struct bus){ 8, 4 }, 0);
	assert_int_equal(printer.control, 0x0b);
}

static void a_television_is_updated_in_one_turn(void **state)
{
	static const uint16_t want[] = { 0x700, 0x000, 0x11d, 0x227, 0x30e };
	struct port *port = open_port("tv-wall,screen=4", "ppdev:%s");
	struct error err;
	struct board *board = board_create("tv-wall,screen=4", &err);
	struct placement panel = { .number = 4,
		.x = 256,
		.y = 156,
		.width = 256,
		.height = 156,
		.canvas_width = 512,
		.canvas_height = 312 };

	printer.claims = 0;
	assert_ok(board->driver->place(board, &panel, port, &err), &err);
	assert_ok(port->driver->end_scan(port, &(struct scan_report){ 0 }, &err), &err);
	assert_int_equal(printer.strobes, ARRAY_LEN(want));
	assert_memory_equal(printer.strobed, want, sizeof want);
	assert_int_equal(printer.claims, 1);
	assert_int_equal(printer.refused, 0);
	assert_false(printer.claimed);
	board_destroy(board);
}

static void lights_the_model(void **state)
{
	open_port("hub75:16x16", "ppdev:%s,pins=" PINS);
	probe_check_picture((const int[]){ 2, 3, 4, 5, 6, 7, 8, 16, 9, -1, -1, 1, 14, 17 });
	assert_int_equal(printer.refused, 0);
	assert_false(printer.claimed);
}

static void shares_its_claim_with_the_guardian(void **state)
{
	struct port *port = open_port("hub75", "ppdev:%s,pins=" PINS);
	struct error err;

	printer.claimed = true;
	port_set(port, one_wire(probe_wire("R1")), 1);
	assert_int_equal(printer.data, 1);
	printer.claimed = false;
	port_set(port, one_wire(probe_wire("G1")), 1);
	assert_int_equal(printer.data, 3);
	assert_ok(port->driver->end_scan(port, &(struct scan_report){ 0 }, &err), &err);
}

static const struct refusal_row {
	const char *name, *port;
	int open_failure, claim_failure;
	const char *says;
} refusals[] = {
	{ "no device", "ppdev", ENOENT, 0, "no device /dev/parport0. Run \"sudo modprobe ppdev\"" },
	{ "no permission", "ppdev", EACCES, 0, "usermod -aG lp" },
	{ "not a port", "ppdev:%s,pins=" PINS, 0, ENOTTY, "Name a parallel port" },
	{ "no pins", "ppdev:%s", 0, 0, "Add pins=WIRE:PIN" },
	{ "an input pin",
		"ppdev:%s,pins=R1:2+G1:3+B1:4+R2:5+G2:6+B2:7+A:8+B:9+C:10+D:11+E:12+CLK:1+LAT:14+"
		"OE:17",
		0, 0, "C is on pin 10, which is not an output" },
};

static void refuses(void **state)
{
	const struct refusal_row *row = *state;

	printer.open_failure = row->open_failure;
	printer.claim_failure = row->claim_failure;
	probe_refuses("hub75", row->port, row->says);
}

static int clean_up(void **state)
{
	probe_close(state);
	printer = (struct printer){ 0 };
	return 0;
}

int main(void)
{
	tests_set_teardown(clean_up);
	TEST(three_control_lines_are_inverted);
	TEST(a_television_is_updated_in_one_turn);
	TEST(lights_the_model);
	TEST(shares_its_claim_with_the_guardian);
	TEST_ROWS(refuses, refusals);
	return tests_run();
}
