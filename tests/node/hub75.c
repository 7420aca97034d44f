/* The driver against the model. tests/node/main.c checks its pins against the panels' own rules. */
#include <math.h>
#include <stdlib.h>

#include "node/boards/board.h"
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

static void the_level_dims_in_linear_light(void **state)
{
	static const int levels[] = { 0, LINK_LEVEL_FULL, 32768, 6554, 0 };
	struct error err;
	struct board *board = board_create("hub75:8x4", &err);
	struct image *picture = image_create(8, 4), *want = image_create(8, 4);

	assert_ok(board, &err);
	image_fill(picture, (struct rgb){ 255, 128, 0 });
	for (size_t i = 0; i < ARRAY_LEN(levels); i++) {
		double share = pow((double)levels[i] / LINK_LEVEL_FULL, 1 / 2.2);
		struct image *seen = light_of(board, picture, levels[i]);

		image_fill(want, (struct rgb){ lround(255 * share), lround(128 * share), 0 });
		assert_images_near(seen, want, levels[i] ? 1 : 0);
		image_destroy(seen);
	}
	image_destroy(want);
	image_destroy(picture);
	board_destroy(board);
}

int main(void)
{
	TEST(random_pictures_come_back_without_ghosts);
	TEST(the_level_dims_in_linear_light);
	return tests_run();
}
