/* A Raspberry Pi's GPIO registers, written directly: the only port fast enough for HUB75. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "node/ports/mmio.h"
#include "node/ports/pins.h"
#include "node/ports/wiring.h"
#include "proto/os/file.h"

#define COMPATIBLE_PATH "/proc/device-tree/compatible"
#define AUTO 0

enum {
	BCM_FSEL = 0x00,
	BCM_SET = 0x1c,
	BCM_CLEAR = 0x28,
	BCM_LEVEL = 0x34,

	RP1_CTRL = 0x04,
	RP1_OUT = 0x10000,
	RP1_ENABLE = 0x10004,
	RP1_PAD = 0x20004,
	RP1_SET = 0x2000, /* added to a register's offset */
	RP1_CLEAR = 0x3000,
	RP1_FUNCTION_RIO = 5,
	RP1_PAD_4_MA = 0x10,
};

struct chip {
	const char *device;
	size_t size, set, clear, level;
	void (*direct)(volatile uint32_t *base, int pin, bool output);
};

struct rpi {
	struct pin_port pins;
	const struct chip *chip;
	volatile uint32_t *base;
	int slowdown;
	struct bus tabled;      /* the bus of the last burst */
	uint32_t table[4][256]; /* for each of its bytes, the pins that a value sets */
};

static void bcm_direct(volatile uint32_t *base, int pin, bool output)
{
	size_t offset = BCM_FSEL + 4 * (pin / 10);
	int shift = 3 * (pin % 10);

	mmio_write(base, offset, (mmio_read(base, offset) & ~(7U << shift)) | output << shift);
}

static void rp1_direct(volatile uint32_t *base, int pin, bool output)
{
	mmio_write(base, RP1_CTRL + 8 * pin, RP1_FUNCTION_RIO);
	mmio_write(base, RP1_PAD + 4 * pin, RP1_PAD_4_MA);
	mmio_write(base, RP1_ENABLE + (output ? RP1_SET : RP1_CLEAR), 1U << pin);
}

static const struct chip bcm = { "/dev/gpiomem", 0x1000, BCM_SET, BCM_CLEAR, BCM_LEVEL,
	bcm_direct };
static const struct chip rp1 = { "/dev/gpiomem0", 0x30000, RP1_OUT + RP1_SET, RP1_OUT + RP1_CLEAR,
	RP1_OUT, rp1_direct };

static const char *const model_names[] = { "auto", "1", "2", "3", "4", "5", NULL };
static const struct model {
	const char *compatible;
	const struct chip *chip;
	int slowdown;
} models[] = {
	{ "brcm,bcm2835", &bcm, 0 },
	{ "brcm,bcm2836", &bcm, 1 },
	{ "brcm,bcm2837", &bcm, 1 },
	{ "brcm,bcm2711", &bcm, 2 },
	{ "brcm,bcm2712", &rp1, 2 },
};

#define HAT_PINS "CLK:17 LAT:21 A:22 B:26 C:27 D:20 E:24 R1:5 G1:13 B1:6 R2:12 G2:16 B2:23"

static const char *const layout_names[] = { "regular", "adafruit-hat", "adafruit-hat-pwm", "custom",
	NULL };
static const struct layout {
	const char *pins;
	int input; /* a pin that is soldered to another, and so must not be driven */
} layouts[] = {
	{ "OE:18 CLK:17 LAT:4 A:22 B:23 C:24 D:25 E:15 R1:11 G1:27 B1:7 R2:8 G2:9 B2:10 "
	  "R1_2:12 G1_2:5 B1_2:6 R2_2:19 G2_2:13 B2_2:20 "
	  "R1_3:14 G1_3:2 B1_3:3 R2_3:26 G2_3:16 B2_3:21",
		WIRING_NONE },
	{ "OE:4 " HAT_PINS, WIRING_NONE },
	{ "OE:18 " HAT_PINS, 4 },
	{ "", WIRING_NONE },
};

static const char *const slowdowns[] = { "auto", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9",
	"10", NULL };

static const struct spec_option options[] = {
	{ .name = "model", .help = "which Pi", .choices = model_names },
	{ .name = "wiring", .help = "the adapter", .choices = layout_names },
	WIRING_PINS_OPTION("BCM numbers that differ from the wiring's"),
	{ .name = "slowdown", .help = "idle writes after an edge", .choices = slowdowns },
};

static const struct device_advice advice = {
	"Check model=, or use --port gpiochip on a kernel without gpiomem.", "gpio"
};

static const struct model *find_model(const struct spec *spec, struct error *err)
{
	int chosen = spec_value(spec, "model");

	if (chosen != AUTO)
		return &models[chosen - 1];

	size_t size;
	char *names = file_read(COMPATIBLE_PATH, 4096, &size, err);
	const struct model *found = NULL;

	for (size_t i = 0; names && i < ARRAY_LEN(models); i++)
		if (memmem(names, size, models[i].compatible, strlen(models[i].compatible) + 1))
			found = &models[i];
	free(names);
	if (!found)
		error_format(err, ERROR_UNSUPPORTED,
			COMPATIBLE_PATH " names no Raspberry Pi from 1 to 5. Add model=N to --port "
					"if this is one, or else use --port gpiochip.");
	return found;
}

static bool read_wiring(struct wiring *wiring, const struct layout *layout, const struct spec *spec,
	const struct port_load *load, struct error *err)
{
	if (!wiring_read(wiring, layout->pins, spec, load, (struct pin_range){ 0, 27 }, err))
		return false;
	for (int wire = 0; wire < load->wire_count; wire++)
		if (layout->input != WIRING_NONE && wiring->pins[wire] == layout->input)
			return error_set(err, ERROR_INVALID,
				"This wiring joins GPIO %d to another pin. Move %s off it.",
				layout->input, load->wires[wire].name);
	return true;
}

static bool map_registers(struct rpi *rpi, struct error *err)
{
	const struct pin_port *pins = &rpi->pins;
	struct stat status;

	if (fstat(pins->fd, &status) == 0 && S_ISREG(status.st_mode) &&
		status.st_size < (off_t)rpi->chip->size)
		return error_set(err, ERROR_INVALID,
			"%s is too short to hold %zu bytes of registers. Use rpi:%s.", pins->path,
			rpi->chip->size, rpi->chip->device);
	rpi->base = mmap(NULL, rpi->chip->size, PROT_READ | PROT_WRITE, MAP_SHARED, pins->fd, 0);
	if (rpi->base != MAP_FAILED)
		return true;
	file_error(err, "map", pins->path);
	return error_set(err, ERROR_SYSTEM, "%s Check model=, and use rpi:%s.", err->message,
		rpi->chip->device);
}

/* Writing no pins to the clear register changes nothing, and takes one bus cycle. */
static inline void idle(volatile uint32_t *base, size_t clear, int count)
{
	while (count--)
		mmio_write(base, clear, 0);
}

static void drive(const struct rpi *rpi, uint32_t mask)
{
	uint32_t high = mask & rpi->pins.levels, low = mask & ~high;

	if (low)
		mmio_write(rpi->base, rpi->chip->clear, low);
	if (high)
		mmio_write(rpi->base, rpi->chip->set, high);
	idle(rpi->base, rpi->chip->clear, rpi->slowdown);
}

/* Levels come before directions, so that no LED flashes. */
static void take_pins(struct rpi *rpi, const struct wiring *wiring, const struct port_load *load)
{
	uint32_t used = 0;

	for (int wire = 0; wire < load->wire_count; wire++) {
		if (wiring->pins[wire] != WIRING_NONE)
			pins_connect(&rpi->pins, load, wire, wiring->pins[wire]);
		used |= rpi->pins.bits[wire];
	}
	drive(rpi, used);
	for (int pin = 0; used >> pin; pin++)
		if (used >> pin & 1)
			rpi->chip->direct(rpi->base, pin, true);
}

static struct port *rpi_open(
	const struct spec *spec, const struct port_load *load, struct error *err)
{
	const struct layout *layout = &layouts[spec_value(spec, "wiring")];
	struct wiring wiring;
	const struct model *model =
		read_wiring(&wiring, layout, spec, load, err) ? find_model(spec, err) : NULL;

	if (!model)
		return NULL;

	struct rpi *rpi = xcalloc(1, sizeof *rpi);
	const char *path =
		strcmp(spec->argument, "auto") != 0 ? spec->argument : model->chip->device;
	int slowdown = spec_value(spec, "slowdown");

	rpi->pins.port.driver = &rpi_port;
	rpi->chip = model->chip;
	rpi->slowdown = slowdown == AUTO ? model->slowdown : slowdown - 1;
	if (!pins_open(&rpi->pins, path, &advice, err) || !map_registers(rpi, err))
		return pins_abandon(&rpi->pins);
	if (layout->input != WIRING_NONE)
		rpi->chip->direct(rpi->base, layout->input, false);
	take_pins(rpi, &wiring, load);
	return &rpi->pins.port;
}

/* The pins stay outputs: a floating enable line could light a row. */
static bool rpi_close(struct port *port, struct error *err)
{
	struct rpi *rpi = (struct rpi *)port;

	munmap((void *)rpi->base, rpi->chip->size);
	return pins_close(port, err);
}

static void rpi_set(struct port *port, struct bus bus, uint32_t value)
{
	struct rpi *rpi = (struct rpi *)port;

	drive(rpi, pins_update(&rpi->pins, bus, value));
}

static void fill_table(struct rpi *rpi, struct bus bus)
{
	rpi->tabled = bus;
	for (int byte = 0; 8 * byte < bus.count; byte++)
		for (uint32_t value = 0; value < 256; value++)
			rpi->table[byte][value] = pins_spread(&rpi->pins, bus, value << 8 * byte);
}

static void rpi_shift(struct port *port, const struct burst *burst)
{
	struct rpi *rpi = (struct rpi *)port;

	if (burst->count == 0)
		return;
	if (rpi->tabled.first != burst->data.first || rpi->tabled.count != burst->data.count)
		fill_table(rpi, burst->data);

	/* In locals, because the compiler must assume that a register write changes *rpi. */
	volatile uint32_t *base = rpi->base;
	const size_t set = rpi->chip->set, clear = rpi->chip->clear;
	const int slowdown = rpi->slowdown, size = (burst->data.count + 7) / 8;
	const uint32_t clock = pins_update(&rpi->pins, one_wire(burst->clock), 0);
	const uint32_t data =
		pins_update(&rpi->pins, burst->data, burst_value(burst, burst->count - 1));
	const uint8_t *next = burst->values;

	for (size_t left = burst->count; left > 0; left--) {
		uint32_t high = 0;

		for (int byte = 0; byte < size; byte++)
			high |= rpi->table[byte][*next++];
		mmio_write(base, clear, data & ~high);
		mmio_write(base, set, high);
		idle(base, clear, slowdown);
		mmio_write(base, set, clock);
		idle(base, clear, slowdown);
		mmio_write(base, clear, clock);
	}
	idle(base, clear, slowdown);
}

/* Writes queue on their way to the pins, which would shorten a delay. A read waits for them. */
static void drain(const struct rpi *rpi)
{
	mmio_read(rpi->base, rpi->chip->level);
}

/* No idle writes between the edges: they would add the same time to every plane. */
static void rpi_pulse(struct port *port, int wire, int64_t ns)
{
	struct rpi *rpi = (struct rpi *)port;
	const struct chip *chip = rpi->chip;
	uint32_t pin = rpi->pins.bits[wire];
	bool high = rpi->pins.levels & pin;
	size_t away = high ? chip->clear : chip->set, back = high ? chip->set : chip->clear;

	drain(rpi);
	mmio_write(rpi->base, away, pin);
	pins_wait(port, ns);
	mmio_write(rpi->base, back, pin);
	idle(rpi->base, chip->clear, rpi->slowdown);
}

static void rpi_wait(struct port *port, int64_t ns)
{
	drain((struct rpi *)port);
	pins_wait(port, ns);
}

const struct port_driver rpi_port = {
	.form = {
		.kind = "rpi",
		.help = "a Raspberry Pi's GPIO registers",
		.argument = "DEVICE",
		.initial = "auto",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.carriers = CARRIES(CARRIER_PINS),
	.real_time = true,
	.faster = "Lower the port's slowdown, if the picture stays clean.",
	.open = rpi_open,
	.close = rpi_close,
	.end_scan = pins_end_scan,
	.set = rpi_set,
	.shift = rpi_shift,
	.pulse = rpi_pulse,
	.wait = rpi_wait,
	.now_ns = pins_now_ns,
};
