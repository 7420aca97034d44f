/* The driver against the model. hub75_signals.c checks its pins against the panels' own rules. */
#include <math.h>
#include <stdlib.h>

#include "node/boards/board.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

/* Below this, neighbouring codes share a step of 11 planes. */
#define FIRST_EXACT_CODE 24
#define DARK_CODE_ERROR 5

/* Scans the picture and gives what the simulated board showed. */
static struct image *light_of(struct board *board, const struct image *picture, int level)
{
	struct image *seen = image_create(board->width, board->height);
	void *prepared = xcalloc(board->prepared_size, 1);
	struct scan_report report;
	struct error err;
	struct port *port = board_connect(board, &sim_port, NULL, &err);

	assert_ok(port, &err);
	struct tone tone = TONE_PLAIN;

	tone.level = (double)level / LINK_LEVEL_FULL;
	board->driver->prepare(board, picture, &tone, prepared);
	for (int scan = 0; scan < 2; scan++) {
		assert_ok(board_scan(board, prepared, port, &report, &err), &err);
		assert_int_equal(report.ghost_ns, 0);
		/* However dim, or the shorter planes would only come round more often. */
		assert_true(report.longest_line_ns > spec_value(&board->spec, "plane-ns") *
				((1 << spec_value(&board->spec, "planes")) - 1));
	}
	sim_port.read_light(port, seen);
	assert_ok(board_disconnect(board, port, &err), &err);
	free(prepared);
	return seen;
}

static void random_pictures_come_back_without_ghosts(void **state)
{
	uint64_t seed = 75;

	for (int round = 0; round < 60; round++) {
		int width = seeded_between(&seed, 1, 80), height = 2 * seeded_between(&seed, 1, 32);
		char *text = xasprintf("hub75:%dx%d,chain=%d", width, height, 1 + round % 3);
		struct error err;
		struct board *board = board_create(text, &err);

		assert_ok(board, &err);

		struct image *picture = seeded_image(&seed, board->width, board->height);
		struct image *seen = light_of(board, picture, LINK_LEVEL_FULL);

		assert_images_near(seen, picture, DARK_CODE_ERROR);
		for (size_t i = 0; i < picture->stride * picture->height; i++)
			if (picture->pixels[i] == 0 || picture->pixels[i] >= FIRST_EXACT_CODE)
				assert_int_equal(seen->pixels[i], picture->pixels[i]);
		image_destroy(seen);
		image_destroy(picture);
		board_destroy(board);
		free(text);
	}
}

static const struct dimming {
	const char *name;
	struct rgb color;
} dimmings[] = {
	{ "hub75:8x4", { 255, 128, 0 } },
	{ "hub75:8x4,planes=1,plane-ns=200000", { 255, 0, 255 } },
	{ "hub75:8x4,planes=4,plane-ns=16640", { 255, 123, 74 } },
};

static void the_level_dims_in_linear_light(void **state)
{
	const struct dimming *row = *state;
	static const int levels[] = { 0, LINK_LEVEL_FULL, 32768, 6554, 0 };
	struct error err;
	struct board *board = board_create(row->name, &err);
	struct image *picture = image_create(8, 4), *want = image_create(8, 4);

	assert_ok(board, &err);
	image_fill(picture, row->color);
	for (size_t i = 0; i < ARRAY_LEN(levels); i++) {
		double share = pow((double)levels[i] / LINK_LEVEL_FULL, 1 / 2.2);
		struct image *seen = light_of(board, picture, levels[i]);

		image_fill(want,
			(struct rgb){ lround(row->color.r * share), lround(row->color.g * share),
				lround(row->color.b * share) });
		assert_images_near(seen, want, levels[i] ? 1 : 0);
		image_destroy(seen);
	}
	image_destroy(want);
	image_destroy(picture);
	board_destroy(board);
}

static struct board *create(const char *text)
{
	struct error err;
	struct board *board = board_create(text, &err);

	if (!board)
		fail_now("%s: %s", text, err.message);
	return board;
}

/* Each code as the eye sees the nearest light that the planes can give. */
static void assert_comes_back(const char *text, uint64_t *seed)
{
	struct board *board = create(text);
	struct image *picture = seeded_image(seed, board->width, board->height);
	struct image *seen = light_of(board, picture, LINK_LEVEL_FULL);
	double steps = (1 << spec_value(&board->spec, "planes")) - 1;

	for (size_t i = 0; i < picture->stride * picture->height; i++) {
		double light = round(steps * pow(picture->pixels[i] / 255.0, 2.2)) / steps;

		if (seen->pixels[i] != lround(255 * pow(light, 1 / 2.2)))
			fail_now(
				"%s: code %d reads %d.", text, picture->pixels[i], seen->pixels[i]);
	}
	image_destroy(seen);
	image_destroy(picture);
	board_destroy(board);
}

#define PICK(seed, words) (words)[seeded_between(seed, 0, ARRAY_LEN(words) - 1)]

static void any_mix_of_settings_gives_the_picture(void **state)
{
	static const char *const layouts[] = { "plain", "stripe", "checkered", "z-stripe",
		"z-stripe-uneven" };
	static const char *const modules[] = { "16x8,address=one-of-four", "16x64,address=sm5266",
		"32x16,address=ab-shift", "16x64,address=abc-shift", "16x12,address=abc-step",
		"16x16,address=abc-step,row-enable=high", "16x32" };
	static const char *const chips[] = { "plain", "fm6126a", "fm6127", "fm6126a,latch=clocked",
		"fm6127,latch=clocked" };
	static const char *const mountings[] = { "serpentine=no", "serpentine=yes", "rotate=1:180",
		"rotate=90/1:270,serpentine=yes", "order=grb/1:brg", "order=1:rbg,rotate=180" };
	uint64_t seed = 6126;

	for (int round = 0; round < 300; round++) {
		const char *module = PICK(&seed, modules), *layout = PICK(&seed, layouts);
		const char *chip = PICK(&seed, chips), *mounting = PICK(&seed, mountings);
		int rows = seeded_between(&seed, 1, 3), columns = seeded_between(&seed, 1, 2);
		char text[200];

		snprintf(text, sizeof text,
			"hub75:%s,layout=%s,chip=%s,%s,chain=%d,rows=%d,parallel=%d,planes=%d",
			module, layout, chip, mounting, rows * columns, rows, 1 + round % 3,
			1 + round % 11);
		assert_comes_back(text, &seed);
	}
}

static void a_layout_file_is_simulated_too(void **state)
{
	static const char layout[] = "0 None 0 2\n0 4 7 0\n0 0 0 15\n0 none 0 12\n0 4 15 8\n";
	char text[SPEC_SIZE];

	snprintf(text, sizeof text, "hub75:16x16,chain=2,parallel=2,rotate=2:90,layout-file=%s",
		scratch_file("panel.txt", layout, sizeof layout - 1));
	assert_comes_back(text, &(uint64_t){ 1 });
}

static const struct mismatch {
	const char *name, *driver, *panel;
	bool lit;
} mismatches[] = {
	{ "an FM6126A never configured", "hub75", "hub75,chip=fm6126a", false },
	{ "an FM6127 without its third word", "hub75,chip=fm6126a", "hub75,chip=fm6127", false },
	{ "a pulse where clocks are needed", "hub75,chip=fm6126a",
		"hub75,chip=fm6126a,latch=clocked", false },
	{ "clocks where a pulse would do", "hub75,chip=fm6126a,latch=clocked", "hub75,chip=fm6126a",
		true },
	{ "the wrong row enable", "hub75,address=abc-shift",
		"hub75,address=abc-shift,row-enable=high", false },
};

static void the_model_can_disagree(void **state)
{
	const struct mismatch *row = *state;
	struct board *board = create(row->driver), *panel = create(row->panel);
	struct image *picture = image_create(64, 32);

	/* The port builds its model from the spec, which the driver has finished with. */
	board->spec = panel->spec;
	image_fill(picture, (struct rgb){ 255, 255, 255 });

	struct image *seen = light_of(board, picture, LINK_LEVEL_FULL);

	if (!row->lit)
		image_fill(picture, (struct rgb){ 0 });
	assert_images_equal(seen, picture);
	image_destroy(seen);
	image_destroy(picture);
	board_destroy(panel);
	board_destroy(board);
}

static const struct refusal_case {
	const char *board, *message;
} refusals[] = {
	{ "hub75,chain=3,rows=2", "does not divide a chain of 3" },
	{ "hub75,chain=2,rotate=2:90", "module 2 by 90, so they do not tile" },
	{ "hub75,rotate=45", "rotate is \"45\". Use one of: 0, 90, 180, 270." },
	{ "hub75,chain=2,order=3:bgr", "from 1, at the cable, to 2" },
	{ "hub75,chain=2,order=rgb/bgr", "as in 2:bgr" },
	{ "hub75:20x16,layout=z-stripe", "a width that divides by 8" },
	{ "hub75:32x6,layout=stripe", "a height that divides by 4" },
	{ "hub75,layout=stripe,layout-file=a", "Keep one" },
	{ "hub75,layout-file=/missing.csv", "Cannot read /missing.csv" },
	{ "hub75,address=one-of-four", "has 16 addresses" },
	{ "hub75:40x20,chip=fm6127", "40 clocks" },
	{ "hub75,latch=clocked", "Add chip=fm6126a" },
	{ "hub75,plane-ns=5000", "Use at most 2442" },
};

static void is_refused(void **state)
{
	const struct refusal_case *row = *state;
	struct error err;

	assert_null(board_create(row->board, &err));
	assert_contains(err.message, row->message);
}

int main(void)
{
	TEST(random_pictures_come_back_without_ghosts);
	TEST_ROWS(the_level_dims_in_linear_light, dimmings);
	TEST(any_mix_of_settings_gives_the_picture);
	TEST(a_layout_file_is_simulated_too);
	TEST_ROWS(the_model_can_disagree, mismatches);
	TEST_ROWS(is_refused, refusals);
	return tests_run();
}
