/*
 * A television's controller on a printer port. Its picture comes by video cable; the port tells it
 * which part to show, and whether to freeze.
 */
#include <inttypes.h>

#include "node/boards/dwell.h"

#define WIDTH 512
#define HEIGHT 312
#define ZOOM_MAX 16
#define NORMAL_SIZE 0x1f
#define CODES 4

enum {
	WIRE_PP0,
	WIRE_SEL0 = WIRE_PP0 + 8,
	WIRE_SEL2 = WIRE_SEL0 + 2,
	WIRE_SEL3
};

static const struct spec_option options[] = {
	{ .name = "screen", .help = "which screen on this port", .initial = 1, .min = 1, .max = 4 },
	{ .name = "screen-level", .help = "SEL2 when it names a screen", EITHER("high", "low") },
	{ .name = "screen1", .help = "the code on SEL1 and SEL0 for screen 1", .max = CODES - 1 },
	{ .name = "byte1", .help = "and for byte 1", .max = CODES - 1 },
	{ .name = "edge", .help = "the edge of SEL3 that writes", EITHER("rising", "falling") },
	PULSE_OPTION(2000),
};

struct axis {
	uint32_t origin, divider;
};

/* Only the scan thread touches it after open. */
struct tv {
	struct axis across, down;
	bool frozen;
};

static const struct tv whole_picture = { { 0, NORMAL_SIZE }, { 0, NORMAL_SIZE }, false };

static bool tv_wall_open(struct board *board, struct error *err)
{
	board->width = WIDTH;
	board->height = HEIGHT;
	board_add_bus(board, "PP", 8, false);
	board_add_bus(board, "SEL", 4, false);
	/* Coming to rest is then the edge that does not write. */
	board->wires[WIRE_SEL3].rest = spec_value(&board->spec, "edge");
	board->state = xmemdup(&whole_picture, sizeof whole_picture);
	return board_require_size(board, WIDTH, HEIGHT, err);
}

static void tv_wall_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
}

static void write_code(const struct board *board, struct port *port, bool sel2, int code, int byte)
{
	int64_t pulse_ns = spec_value(&board->spec, "pulse-ns");

	port_set(port, (struct bus){ WIRE_PP0, WIRE_SEL3 },
		sel2 << WIRE_SEL2 | code % CODES << WIRE_SEL0 | byte);
	port_wait(port, pulse_ns);
	port_pulse(port, WIRE_SEL3, pulse_ns);
}

/* The screen is named every time, since another node may have had the port meanwhile. */
static void tv_wall_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct spec *spec = &board->spec;
	const struct tv *tv = board->state;
	bool for_screen = !spec_value(spec, "screen-level");
	uint32_t bits = tv->across.origin | tv->across.divider << 9 | tv->down.origin << 14 |
		tv->down.divider << 24 | (uint32_t)tv->frozen << 29;

	write_code(board, port, for_screen,
		spec_value(spec, "screen1") + spec_value(spec, "screen") - 1, 0);
	for (int i = 0; i < 4; i++, bits >>= 8)
		write_code(board, port, !for_screen, spec_value(spec, "byte1") + i, bits & 0xff);
}

/* It has no LEDs to burn, so the television keeps its part of the picture. */
static void tv_wall_darken(const struct board *board, struct port *port)
{
}

/*
 * A grid's parts are `whole` / zoom long, rounded either way. 20 rows could be a 15th or a 16th, so
 * a zoom on whose grid the part ends is preferred. 0 if there is none.
 */
static int zoom_for(int64_t start, int64_t length, int whole)
{
	int64_t end = start + length;
	int found = 0;

	for (int zoom = 1; zoom <= ZOOM_MAX; zoom++) {
		bool on_grid = (end * zoom + whole - 1) / whole * whole / zoom == end;

		if ((length == whole / zoom || length == (whole + zoom - 1) / zoom) &&
			(!found || on_grid))
			found = zoom;
	}
	return found;
}

static bool fit_axis(struct axis *axis, int64_t start, int64_t length, int whole, const char *way,
	struct error *err)
{
	int zoom = zoom_for(start, length, whole);

	*axis = (struct axis){ start, zoom == 1 ? NORMAL_SIZE : ZOOM_MAX - zoom };
	return zoom > 0 ||
		error_set(err, ERROR_INVALID,
			"It is %" PRId64
			" pixels %s, and a television zooms only by whole numbers up to "
			"%d. Make that %d divided by one of them, such as %d or %d.",
			length, way, ZOOM_MAX, whole, whole / 2, whole / 3);
}

static bool fit(struct tv *tv, const struct placement *panel, struct error *err)
{
	if (panel->canvas_width > WIDTH || panel->canvas_height > HEIGHT)
		return error_set(err, ERROR_INVALID,
			"Its wall is %" PRId64 "x%" PRId64 ", more than the televisions' picture. "
			"Make the wall %dx%d.",
			panel->canvas_width, panel->canvas_height, WIDTH, HEIGHT);
	if (panel->rotation)
		return error_set(err, ERROR_INVALID,
			"Its rotation is %" PRId64 ", and a television cannot turn its picture. "
			"Set rotation to 0.",
			panel->rotation);
	if (panel->flip_x || panel->flip_y)
		return error_set(err, ERROR_INVALID,
			"It has %s, and a television cannot mirror its picture. Set that to false.",
			panel->flip_x ? "flip_x" : "flip_y");
	return fit_axis(&tv->across, panel->x, panel->width, WIDTH, "wide", err) &&
		fit_axis(&tv->down, panel->y, panel->height, HEIGHT, "high", err);
}

/* A panel that it cannot show leaves the screen as it was, but still freezes it. */
static bool tv_wall_place(const struct board *board, const struct placement *panel,
	struct port *port, struct error *err)
{
	struct tv *tv = board->state, wanted = whole_picture;
	bool fits = panel->number == 0 || fit(&wanted, panel, err);

	if (fits)
		*tv = wanted;
	tv->frozen = panel->frozen;
	tv_wall_scan(board, NULL, port);
	return fits ||
		error_prefix(err, "A tv-wall cannot show panel %" PRId64 ". ", panel->number);
}

const struct board_driver tv_wall_board = {
	.form = {
		.kind = "tv-wall",
		.help = "a television's controller on a printer port",
		.argument = "WxH",
		.initial = "512x312",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.repeat_ns = NS_PER_S,
	.takes_no_pixels = true,
	.open = tv_wall_open,
	.prepare = tv_wall_prepare,
	.scan = tv_wall_scan,
	.darken = tv_wall_darken,
	.place = tv_wall_place,
};
