/*
 * Set and clear registers leave no history in a mapped file, so the driver is compiled in here
 * with its register writes, and the device tree, turned aside. Offsets are from the data sheets.
 */
#include "node/ports/mmio.h"
#include "proto/os/clock.h"
#include "proto/os/file.h"
#include "tests/node/ports/probe.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static struct pi {
	struct bytes compatible;
	struct write {
		size_t offset;
		uint32_t value;
	} writes[128];
	size_t count;
	uint32_t levels;
} pi;

static void watch_write(volatile uint32_t *base, size_t offset, uint32_t value)
{
	mmio_write(base, offset, value);
	if (pi.count < ARRAY_LEN(pi.writes))
		pi.writes[pi.count++] = (struct write){ offset, value };
	if (offset == 0x1c || offset == 0x12000)
		pi.levels |= value;
	if (offset == 0x28 || offset == 0x13000)
		pi.levels &= ~value;
	probe_pins(pi.levels);
}

static char *read_device_tree(const char *path, size_t limit, size_t *size, struct error *err)
{
	*size = pi.compatible.size;
	return *size ? xmemdup(pi.compatible.data, *size) : NULL;
}

#define mmio_write watch_write
#define file_read read_device_tree
#include "node/ports/rpi.c" /* NOLINT(bugprone-suspicious-include) */

#define PIN(n) (1U << (n))
#define ONLY_CLK \
	",pins=R1:none+G1:none+B1:none+R2:none+G2:none+B2:none+A:none+B:none+C:none+D:none+" \
	"E:none+LAT:none+OE:none"
#define assert_writes(...) \
	check_writes((struct write[]){ __VA_ARGS__ }, ARRAY_LEN(((struct write[]){ __VA_ARGS__ })))

#define CLK probe_wire("CLK")
#define OE probe_wire("OE")

static void check_writes(const struct write *want, size_t count)
{
	for (size_t i = 0; i < MIN(count, pi.count); i++) {
		assert_int_equal(pi.writes[i].offset, want[i].offset);
		assert_int_equal(pi.writes[i].value, want[i].value);
	}
	assert_int_equal(pi.count, count);
	pi.count = 0;
}

static struct port *open_port(const char *board, const char *text)
{
	struct error err;
	struct port *port = probe_open(board, text, &err);

	assert_ok(port, &err);
	return port;
}

static void gpio_17_on_a_pi_1(void **state)
{
	struct port *port = open_port("hub75", "rpi:%s,model=1" ONLY_CLK);

	assert_writes({ 0x28, 0x20000 }, { 0x04, 1 << 21 });
	port_set(port, one_wire(CLK), 1);
	port_set(port, one_wire(CLK), 0);
	assert_writes({ 0x1c, 0x20000 }, { 0x28, 0x20000 });
}

static void gpio_17_on_a_pi_5(void **state)
{
	struct port *port = open_port("hub75", "rpi:%s,model=5,slowdown=0" ONLY_CLK);

	assert_writes({ 0x13000, 0x20000 }, { 0x8c, 5 }, { 0x20048, 0x10 }, { 0x12004, 0x20000 });
	port_set(port, one_wire(CLK), 1);
	port_set(port, one_wire(CLK), 0);
	assert_writes({ 0x12000, 0x20000 }, { 0x13000, 0x20000 });
}

static void the_board_is_dark_before_any_pin_is_an_output(void **state)
{
	open_port("hub75", "rpi:%s,model=1");
	assert_int_equal(pi.writes[1].offset, 0x1c);
	assert_int_equal(pi.writes[1].value, PIN(18));
}

static void other_pins_keep_their_functions(void **state)
{
	uint32_t select[3] = { UINT32_MAX, UINT32_MAX, UINT32_MAX };

	bcm.direct(select, 17, true);
	bcm.direct(select, 4, false);
	assert_int_equal(select[0], ~(7U << 12));
	assert_int_equal(select[1], ~(6U << 21));
}

static void the_pwm_wiring_leaves_gpio_4_an_input(void **state)
{
	open_port("hub75", "rpi:%s,model=5,wiring=adafruit-hat-pwm");
	assert_int_equal(pi.writes[2].offset, 0x13004);
	assert_int_equal(pi.writes[2].value, PIN(4));
	for (size_t i = 0; i < pi.count; i++)
		assert_false(pi.writes[i].offset == 0x12004 && pi.writes[i].value & PIN(4));
}

static void slowdown_pads_each_half_of_a_clock(void **state)
{
	struct port *port = open_port("hub75", "rpi:%s,model=4,slowdown=1");

	pi.count = 0;
	port_shift(
		port, &(struct burst){ { probe_wire("R1"), 2 }, CLK, (const uint8_t[]){ 1 }, 1 });
	assert_writes({ 0x28, PIN(27) }, { 0x1c, PIN(11) }, { 0x28, 0 }, { 0x1c, PIN(17) },
		{ 0x28, 0 }, { 0x28, PIN(17) }, { 0x28, 0 });
	port_pulse(port, OE, 130);
	assert_writes({ 0x28, PIN(18) }, { 0x1c, PIN(18) }, { 0x28, 0 });
}

static void a_long_pulse_is_never_cut_short(void **state)
{
	struct port *port = open_port("hub75", "rpi:%s,model=1");

	for (int64_t ns = 10 * NS_PER_US; ns <= NS_PER_MS; ns *= 10) {
		int64_t began_ns = clock_monotonic_ns();

		port_pulse(port, OE, ns);
		assert_true(clock_monotonic_ns() - began_ns >= ns);
	}
}

static const struct tree {
	const char *name;
	struct bytes compatible;
	size_t set, writes;
} trees[] = {
	{ "Zero", BYTES("raspberrypi,model-zero-w\0brcm,bcm2835\0"), 0x1c, 1 },
	{ "Pi 2", BYTES("raspberrypi,2-model-b\0brcm,bcm2836\0"), 0x1c, 2 },
	{ "Pi 3", BYTES("raspberrypi,3-model-b-plus\0brcm,bcm2837\0"), 0x1c, 2 },
	{ "Pi 4", BYTES("raspberrypi,4-model-b\0brcm,bcm2711\0"), 0x1c, 3 },
	{ "Pi 5", BYTES("raspberrypi,5-model-b\0brcm,bcm2712\0"), 0x12000, 3 },
};

static void finds_the_model(void **state)
{
	const struct tree *row = *state;

	pi.compatible = row->compatible;

	struct port *port = open_port("hub75", "rpi:%s");

	pi.count = 0;
	port_set(port, one_wire(CLK), 1);
	assert_int_equal(pi.writes[0].offset, row->set);
	assert_int_equal(pi.count, row->writes);
}

static const struct wired {
	const char *name, *board, *port;
	int pins[32];
} wirings[] = {
	{ "regular", "hub75:16x64", "rpi:%s,model=4",
		{ 11, 27, 7, 8, 9, 10, 22, 23, 24, 25, 15, 17, 4, 18 } },
	{ "three chains", "hub75:16x16,parallel=3", "rpi:%s,model=4",
		{ 11, 27, 7, 8, 9, 10, 22, 23, 24, 25, 15, 17, 4, 18, 12, 5, 6, 19, 13, 20, 14, 2,
			3, 26, 16, 21 } },
	{ "adafruit-hat on a Pi 5", "hub75:16x64", "rpi:%s,model=5,wiring=adafruit-hat",
		{ 5, 13, 6, 12, 16, 23, 22, 26, 27, 20, 24, 17, 21, 4 } },
	{ "adafruit-hat-pwm", "hub75:16x64", "rpi:%s,model=1,wiring=adafruit-hat-pwm",
		{ 5, 13, 6, 12, 16, 23, 22, 26, 27, 20, 24, 17, 21, 18 } },
	{ "regular, with changes", "hub75:16x32", "rpi:%s,model=3,pins=g1:7 b1:27 E:none",
		{ 11, 7, 27, 8, 9, 10, 22, 23, 24, 25, -1, 17, 4, 18 } },
	{ "custom", "hub75:16x8",
		"rpi:%s,model=2,wiring=custom,pins=R1:0+G1:1+B1:2+R2:3+G2:4+B2:5+A:6+B:7+C:8+D:9+"
		"E:10+CLK:25+LAT:26+OE:27",
		{ 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 25, 26, 27 } },
};

static void lights_the_model(void **state)
{
	const struct wired *row = *state;

	open_port(row->board, row->port);
	probe_check_picture(row->pins);
}

static const struct refusal_row {
	const char *name, *port, *says;
} refusals[] = {
	{ "not a Pi", "rpi:%s", "Add model=N" },
	{ "no device", "rpi:%s-missing,model=4", "There is no device" },
	{ "not registers", "rpi:/dev/null,model=4", "use rpi:/dev/gpiomem." },
	{ "pin too high", "rpi:%s,pins=OE:28", "OE is \"28\". Use a number from 0 to 27" },
	{ "pin not a number", "rpi:%s,pins=OE:GPIO4", "OE is \"GPIO4\"" },
	{ "no colon", "rpi:%s,pins=OE=4", "pins has \"OE=4\". Write WIRE:PIN" },
	{ "unknown wire", "rpi:%s,pins=STB:4", "no wire \"STB\". Use one of: A B" },
	{ "wire twice", "rpi:%s,pins=OE:2+OE:3", "names OE twice" },
	{ "pin twice", "rpi:%s,pins=OE:17", "CLK and OE are both on pin 17" },
	{ "wires left over", "rpi:%s,wiring=custom,pins=R1:2", "LAT OE G1 B1" },
	{ "the soldered pin", "rpi:%s,wiring=adafruit-hat-pwm,pins=E:4", "Move E off it" },
};

static void refuses(void **state)
{
	const struct refusal_row *row = *state;

	probe_refuses("hub75", row->port, row->says);
	assert_int_equal(pi.count, 0);
}

static void refuses_a_file_that_would_fault(void **state)
{
	scratch_file("device-short", "", 0);
	probe_refuses("hub75", "rpi:%s-short,model=5", "too short");
}

static int clean_up(void **state)
{
	probe_close(state);
	pi = (struct pi){ 0 };
	return 0;
}

int main(void)
{
	tests_set_teardown(clean_up);
	TEST(gpio_17_on_a_pi_1);
	TEST(gpio_17_on_a_pi_5);
	TEST(the_board_is_dark_before_any_pin_is_an_output);
	TEST(other_pins_keep_their_functions);
	TEST(the_pwm_wiring_leaves_gpio_4_an_input);
	TEST(slowdown_pads_each_half_of_a_clock);
	TEST(a_long_pulse_is_never_cut_short);
	TEST_ROWS(finds_the_model, trees);
	TEST_ROWS(lights_the_model, wirings);
	TEST_ROWS(refuses, refusals);
	TEST(refuses_a_file_that_would_fault);
	return tests_run();
}
