#include "server/render/pace.h"

#include "tests/support/test.h"

static const struct row {
	const char *name;
	struct pace pace;
	int64_t horizon_us, want_us;
} rows[] = {
	{ "frames are on the grid, rounded up", { .fps = 60, 1 }, 0, 16667 },
	{ "an instant on the grid is its own frame", { .fps = 60, 16667 }, 0, 16667 },
	{ "the next one follows", { .fps = 60, 16668 }, 16667, 33334 },
	{ "a late loop skips to the newest", { .fps = 60, 1 }, 1010000, 1000000 },
	{ "a frame within the grace is not skipped", { .fps = 50, 1, .grace_us = 25000 }, 45000,
		20000 },
	{ "a frame past the grace is", { .fps = 50, 1, .grace_us = 25000 }, 45001, 40000 },
	{ "the grace replays nothing", { .fps = 50, 20001, .grace_us = 25000 }, 41000, 40000 },
	{ "the newest frame needs no grace", { .fps = 1, 1, .grace_us = 25000 }, 2500000, 2000000 },
	{ "a still picture has no next frame", { .fps = 60, INT64_MAX }, 0, INT64_MAX },
	{ "an edit keeps a fast wall on its grid", { .fps = 30, 1, true }, 1, 33334 },
	{ "an edit does not wait for a slow wall", { .fps = 1, 1000, true }, 1000, 1000 },
	{ "an overdue edit takes the newest frame", { .fps = 1, 1000, true }, 2500000, 2000000 },
	{ "live pixels do not wait for the grid", { .fps = 50, INT64_MAX, .fed = true }, 105000,
		105000 },
	{ "live pixels keep to the frame rate", { .fps = 50, INT64_MAX, .fed = true, 100000 },
		105000, 120000 },
	{ "live pixels ride with a moving show", { .fps = 50, 100001, .fed = true, 90000 }, 105000,
		120000 },
	{ "live pixels do not wait for the next item", { .fps = 50, 900000, .fed = true }, 105000,
		105000 },
};

static void check_row(void **state)
{
	const struct row *row = *state;

	assert_int_equal(pace_next_us(&row->pace, row->horizon_us), row->want_us);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	return tests_run();
}
