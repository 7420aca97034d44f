/* The scan thread allocates nothing. The linker sends the node's allocations through here. */
#include <unistd.h>

#include "node/display/display.h"
#include "tests/support/child.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static _Thread_local bool is_main_thread;
static atomic_int allocations[2];

#define COUNT(name, parameters, arguments) \
	void *real_##name parameters __asm__("__real_" #name); \
	void *counted_##name parameters __asm__("__wrap_" #name); \
	void *counted_##name parameters \
	{ \
		allocations[is_main_thread]++; \
		return real_##name arguments; \
	}

COUNT(malloc, (size_t size), (size))
COUNT(calloc, (size_t count, size_t size), (count, size))
COUNT(realloc, (void *old, size_t size), (old, size))

static const struct row {
	const char *name, *board, *port, *options; /* with options, the port is on a file */
} rows[] = {
	{ "hub75 on registers", "hub75:8x4", "rpi", "model=4" },
	{ "hub75 simulated", "hub75:8x4", "sim", NULL },
	{ "direct-matrix", "direct-matrix", "sim", NULL },
	{ "latch-bus", "latch-bus", "sim", NULL },
	{ "tv-wall", "tv-wall", "null", NULL },
};

static void scans_without_allocating(void **state)
{
	const struct row *row = *state;
	const char *path = scratch_file("registers", "", 0);
	char text[SPEC_SIZE];
	struct error err;
	struct spec spec;
	uint64_t seed = 1;

	assert_int_equal(truncate(path, 4096), 0);
	snprintf(
		text, sizeof text, row->options ? "%s:%s,%s" : "%s", row->port, path, row->options);

	struct board *board = board_create(row->board, &err);
	struct port *port = board_connect(board, port_parse(&spec, text, &err), &spec, &err);
	struct display *display = display_start(board, port, &err);
	struct image *picture = seeded_image(&seed, 8, 4);

	display_set_clock(display, (struct clock_estimate){ .known = true });
	display_place(display, &(struct placement){ 0 });
	for (int shown = 1; shown <= 5; shown++) {
		display_submit(display, picture, &TONE_PLAIN, shown);
		AWAIT(display_status(display).frames_shown == shown);
	}
	display_stop(display);
	assert_int_equal(allocations[false], 0);
	assert_true(allocations[true] > 0);
	image_destroy(picture);
	assert_ok(board_disconnect(board, port, &err), &err);
	board_destroy(board);
}

int main(void)
{
	is_main_thread = true;
	TEST_ROWS(scans_without_allocating, rows);
	return tests_run();
}
