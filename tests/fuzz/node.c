/* What a node reads from its files and its flags. */
#include <string.h>

#include "node/boards/board.h"
#include "node/config/layout.h"
#include "node/config/ppm.h"
#include "proto/wire/standby.h"
#include "tests/fuzz/fuzz.h"

static void read_layout(struct bytes input)
{
	int width = 1 + take_byte(&input) % 64, height = 1 + take_byte(&input) % 32;
	struct error err = { 0 };
	struct layout layout;
	int lit = 0;

	if (!explained(layout_read(&layout, path_of(input), width, height, &err), &err))
		return;
	for (size_t i = 0; i < layout.addresses * layout.clocks; i++) {
		struct led led = layout.leds[i];

		require(led.x == LED_NONE || (led.x < width && led.y < height));
		lit += led.x != LED_NONE;
	}
	require(lit == width * height);
	free(layout.leds);
}

static void sow_wide_layout(void)
{
	SOW(1, 0, 0xff, 0xfe, '0', 0, ',', 0, '0', 0, ',', 0, '0', 0, ',', 0, '1', 0);
}

static void read_standby(struct bytes input)
{
	struct error err = { 0 };

	explained(standby_check(input, &err), &err);
}

static void sow_standby(void)
{
	struct standby_draft draft = { 0 };
	struct image *picture = image_create(8, 2);

	for (int i = 0; i < 3; i++) {
		picture->pixels[i] = 200;
		standby_append(&draft, picture, i * US_PER_S);
	}
	sow((struct bytes){ draft.data, draft.size });
	image_destroy(picture);
	free(draft.data);
}

static void read_ppm(struct bytes input)
{
	struct error err = { 0 };
	struct image *image = ppm_decode(input, &err);

	explained(image, &err);
	image_destroy(image);
}

static void read_board(const char *text)
{
	struct error err = { 0 };

	/* That would open whatever path the fuzzer made up. */
	if (strcasestr(text, "layout-file"))
		return;

	struct board *board = board_create(text, &err);

	if (explained(board, &err))
		require(image_size_ok(board->width, board->height));
	board_destroy(board);
}

static void sow_boards(void)
{
	const struct board_driver *driver;

	for (size_t row = 0; (driver = board_driver_at(row)); row++) {
		const struct spec_form *form = &driver->form;

		for (size_t i = 0; i < form->option_count; i++) {
			const struct spec_option *option = &form->options[i];
			char *text =
				xasprintf("%s%s,%s=%s", form->kind, form->argument ? ":32x16" : "",
					option->name, option->choices ? option->choices[1] : "2");

			sow((struct bytes){ (uint8_t *)text, strlen(text) });
			free(text);
		}
	}
}

/* It is only read, and never opened. */
static void read_port(const char *text)
{
	static struct spec spec;
	struct error err = { 0 };

	explained(port_parse(&spec, text, &err), &err);
}

const struct subject subjects[] = {
	{ "layout", read_layout,
		SEEDS("\1\3"
		      "0,2,1,0\n0,none,0,3\n0,0,0,1 # back\n",
			"\1\1\xef\xbb\xbfRow;Address;From;To;Note\r\n\"1\";1;1E+00;0.0;a\r\n0;0;0;1;"),
		sow_wide_layout },
	{ "standby", read_standby, .make_seeds = sow_standby },
	{ "ppm", read_ppm,
		SEEDS("P6\n2 1\n255\nabcdef", "P6 1 1 65535\nabcdef",
			"P3\n# note\n1 2 15\n1 2 3\n15 0 9\n") },
	{ "board", .read_text = read_board, SEEDS("hub75:64x32,chain=2,parallel=3,layout=stripe"),
		sow_boards },
	{ "port", .read_text = read_port, SEEDS("sim", "vcd:out.vcd", "rpi,slowdown=2") },
	{ 0 },
};
