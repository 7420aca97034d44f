/* HUB75 panels: their settings, the start-up of their chips, and the scan. */
#include <math.h>
#include <string.h>

#include "node/boards/board.h"
#include "node/boards/hub75_map.h"
#include "node/boards/hub75_rows.h"

#define LATCH_NS 40
/* Shorter pulses can ghost. */
#define USUAL_PLANE_NS 130
/* LEDs are driven harder than they could bear for long. */
#define ROW_MAX_NS (5 * NS_PER_MS)
/* An FM chip has 16 outputs, and reads the number of clocks under LAT as a command. */
#define CHIP_BITS 16
#define CHIP_LATCH_CLOCKS 3

/* E is a ground pin on panels of 32 rows or fewer, whose addresses keep it low. */
static const char *const wire_names[] = { "A", "B", "C", "D", "E", "CLK", "LAT", "OE", "R1", "G1",
	"B1", "R2", "G2", "B2", "R1_2", "G1_2", "B1_2", "R2_2", "G2_2", "B2_2", "R1_3", "G1_3",
	"B1_3", "R2_3", "G2_3", "B2_3" };

static const char *const chip_names[] = { "plain", "fm6126a", "fm6127", NULL };

/* For each chip, up to a row of zeros. */
static const struct chip_write {
	uint16_t word;
	size_t latch_clocks;
} chip_writes[][4] = {
	{ { 0 } },
	{ { 0x7fff, 11 }, { 0x0040, 12 } },
	{ { 0xffce, 11 }, { 0xe062, 12 }, { 0x5f00, 10 } },
};

/* clang-format off */
static const struct spec_option options[] = {
	MODULES_OPTIONS(64),
	MODULES_ORDER_OPTION,
	{ .name = "parallel", .help = "chains, one below another", .initial = 1, .min = 1, .max = 3 },
	{ .name = "layout", .help = "the order of a module's LEDs", .choices = hub75_layout_names },
	{ .name = "layout-file", .help = "any other order", .text = "FILE" },
	{ .name = "address", .help = "how a row is selected", .choices = hub75_addressing_names },
	{ .name = "row-enable", .help = "the level of B for abc-shift and abc-step",
		.choices = (const char *const[]){ "low", "high", NULL } },
	{ .name = "chip", .help = "the LED driver chip", .choices = chip_names },
	{ .name = "latch", .help = "how an FM chip takes a row",
		.choices = (const char *const[]){ "pulse", "clocked", NULL } },
	{ .name = "planes", .help = "bits of light for each colour", .initial = PLANES, .min = 1,
		.max = PLANES },
	{ .name = "plane-ns", .help = "how long the lowest plane is lit",
		.initial = USUAL_PLANE_NS, .min = PORT_STEP_NS, .max = 1000000 },
	{ .name = "blanking-ns", .help = "dark time for the row and the latches to settle",
		.initial = 60, .max = 100000 },
};
/* clang-format on */

struct hub75 {
	struct hub75_map map;
	struct hub75_rows rows;
	struct bus colors;
	int chip;
	bool clocked_latch;
	int64_t plane_ns, blanking_ns;
	struct led memory[]; /* the map's */
};

struct prepared {
	int64_t plane_ns; /* as dimmed */
	uint8_t values[];
};

static bool check_settings(const struct hub75 *hub75, const struct spec *spec, struct error *err)
{
	const struct hub75_map *map = &hub75->map;
	size_t clocks = map->clocks / map->modules.chain;
	int64_t longest_ns = ROW_MAX_NS / ((1 << map->planes) - 1);

	if (map->addresses > hub75->rows.addressing->rows_max)
		return error_set(err, ERROR_INVALID,
			"address=%s selects %d rows, but the module has %d addresses. Check its "
			"size and its layout.",
			spec_word(spec, "address"), hub75->rows.addressing->rows_max,
			map->addresses);
	if (hub75->chip && clocks % CHIP_BITS)
		return error_set(err, ERROR_INVALID,
			"chip=%s has %d outputs, which do not divide a module's %zu clocks. Check "
			"its size.",
			chip_names[hub75->chip], CHIP_BITS, clocks);
	if (hub75->clocked_latch && !hub75->chip)
		return error_set(err, ERROR_INVALID,
			"latch=clocked is for FM chips. Add chip=fm6126a or chip=fm6127.");
	return hub75->plane_ns <= longest_ns ||
		error_set(err, ERROR_INVALID,
			"plane-ns is %d, which holds a row lit too long with %d planes. Use at most "
			"%d, or fewer planes.",
			(int)hub75->plane_ns, map->planes, (int)longest_ns);
}

static void name_wires(struct board *board, struct bus colors)
{
	board->wire_count = colors.first + colors.count;
	for (int i = 0; i < board->wire_count; i++)
		snprintf(board->wires[i].name, sizeof board->wires[i].name, "%s", wire_names[i]);
	board->wires[HUB75_OE].rest = true;
}

static bool hub75_open(struct board *board, struct error *err)
{
	const struct spec *spec = &board->spec;
	struct hub75_map sized = { 0 };

	if (!hub75_map_read(&sized, spec, err))
		return false;

	struct hub75 *hub75 = board->state = xcalloc(1, sizeof *hub75 + hub75_map_memory(&sized));
	struct hub75_map *map = memcpy(&hub75->map, &sized, sizeof sized);

	hub75_map_settle(map, hub75->memory);
	hub75->rows = (struct hub75_rows){ &hub75_addressings[spec_value(spec, "address")],
		map->addresses, spec_value(spec, "row-enable") };
	hub75->colors = (struct bus){ HUB75_COLORS, map->parallel * HUB75_COLOR_WIRES };
	hub75->chip = spec_value(spec, "chip");
	hub75->clocked_latch = spec_value(spec, "latch");
	hub75->plane_ns = spec_value(spec, "plane-ns");
	hub75->blanking_ns = spec_value(spec, "blanking-ns");

	board->width = map->modules.picture_width;
	board->height = map->modules.picture_height;
	board->prepared_size = sizeof(struct prepared) +
		map->clocks * map->word_size * map->planes * map->addresses;
	name_wires(board, hub75->colors);
	return check_settings(hub75, spec, err);
}

/* Dimming shortens the planes as far as it can, since dimming the values costs shades. */
static void hub75_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *out)
{
	struct hub75 *hub75 = board->state;
	struct prepared *prepared = out;
	struct tone rest = *tone;
	double wanted_ns = tone->level * (double)hub75->plane_ns;

	prepared->plane_ns = MIN(MAX((int64_t)ceil(wanted_ns), USUAL_PLANE_NS), hub75->plane_ns);
	rest.level = wanted_ns / (double)prepared->plane_ns;
	hub75_map_fill(&hub75->map, picture, &rest, prepared->values);
}

/* Every chip of every colour gets the word, top bit first. */
static void write_register(
	const struct hub75 *hub75, const struct chip_write *write, struct port *port)
{
	static const uint8_t levels[2][3] = { { 0, 0, 0 }, { 0xff, 0xff, 0xff } };

	for (size_t left = hub75->map.clocks; left > 0; left--) {
		bool bit = write->word >> (left - 1) % CHIP_BITS & 1;

		if (left == write->latch_clocks)
			port_set(port, one_wire(HUB75_LAT), 1);
		port_shift(port, &(struct burst){ hub75->colors, HUB75_CLK, levels[bit], 1 });
	}
	port_set(port, one_wire(HUB75_LAT), 0);
}

static void hub75_start(const struct board *board, struct port *port)
{
	const struct hub75 *hub75 = board->state;

	if (hub75->rows.addressing->start)
		hub75->rows.addressing->start(&hub75->rows, port);
}

static void load_plane(const struct hub75 *hub75, const uint8_t *values, struct port *port)
{
	size_t last = hub75->clocked_latch ? CHIP_LATCH_CLOCKS : 0,
	       first = hub75->map.clocks - last;

	port_shift(port, &(struct burst){ hub75->colors, HUB75_CLK, values, first });
	if (!last) {
		port_pulse(port, HUB75_LAT, LATCH_NS);
		return;
	}
	values += first * hub75->map.word_size;
	port_set(port, one_wire(HUB75_LAT), 1);
	port_shift(port, &(struct burst){ hub75->colors, HUB75_CLK, values, last });
	port_set(port, one_wire(HUB75_LAT), 0);
}

/* OE is high, and the board dark, but for its pulse. */
static void hub75_scan(const struct board *board, const void *in, struct port *port)
{
	const struct hub75 *hub75 = board->state;
	const struct prepared *prepared = in;
	const uint8_t *values = prepared->values;
	int64_t dark_ns = (hub75->plane_ns - prepared->plane_ns) * ((1 << hub75->map.planes) - 1);

	/* Every time, since panels may get power after the node does, or lose it for a moment. */
	for (const struct chip_write *write = chip_writes[hub75->chip]; write->word; write++)
		write_register(hub75, write, port);
	for (int address = 0; address < hub75->rows.count; address++) {
		hub75->rows.addressing->select(&hub75->rows, address, port);
		for (int plane = 0; plane < hub75->map.planes; plane++) {
			load_plane(hub75, values, port);
			port_wait(port, hub75->blanking_ns);
			port_pulse(port, HUB75_OE, prepared->plane_ns << plane);
			values += hub75->map.clocks * hub75->map.word_size;
		}
		if (dark_ns)
			port_wait(port, dark_ns);
		port_end_line(port);
	}
}

static void hub75_darken(const struct board *board, struct port *port)
{
	port_set(port, one_wire(HUB75_OE), 1);
}

const struct board_driver hub75_board = {
	.form = {
		.kind = "hub75",
		.help = "RGB panels with a HUB75 or HUB75E socket",
		.argument = "WxH",
		.initial = "64x32",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.faster = "Lower planes, plane-ns or blanking-ns, or split the chain with parallel.",
	.open = hub75_open,
	.prepare = hub75_prepare,
	.start = hub75_start,
	.scan = hub75_scan,
	.darken = hub75_darken,
};
