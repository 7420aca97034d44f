#include "server/play/pace.h"

#include "tests/support/test.h"

static const struct row {
	const char *name;
	struct pace pace;
	int64_t horizon_us, want_us;
} rows[] = {
	{ "frames are on the grid, rounded up", { 60, 1, false }, 0, 16667 },
	{ "an instant on the grid is its own frame", { 60, 16667, false }, 0, 16667 },
	{ "the next one follows", { 60, 16668, false }, 16667, 33334 },
	{ "a late loop skips to the newest", { 60, 1, false }, 1010000, 1000000 },
	{ "a still picture has no next frame", { 60, INT64_MAX, false }, 0, INT64_MAX },
	{ "an edit keeps a fast wall on its grid", { 30, 1, true }, 1, 33334 },
	{ "an edit does not wait for a slow wall", { 1, 1000, true }, 1000, 1000 },
	{ "an overdue edit takes the newest frame", { 1, 1000, true }, 2500000, 2000000 },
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
