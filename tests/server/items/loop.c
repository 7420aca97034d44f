#include "server/items/loop.h"

#include "tests/support/test.h"

/* The second item failed, and has no length. */
static const int64_t ends_us[] = { 300, 300, 500 };

static const struct row {
	const char *name;
	int64_t at_us;
	struct cue want;
} rows[] = {
	{ "the first item's last instant", 1299, { 0, 1000, 1300, 0 } },
	{ "cuts on the boundary, past the empty item", 1300, { 2, 1300, 1500, 0 } },
	{ "loops at the end", 1500, { 0, 1500, 1800, 1 } },
	{ "runs on backwards", 999, { 2, 800, 1000, -1 } },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	struct cue got;

	assert_true(loop_cue(
		(struct loop){ ends_us, .count = ARRAY_LEN(ends_us) }, 1000, row->at_us, &got));
	assert_int_equal(got.index, row->want.index);
	assert_int_equal(got.start_us, row->want.start_us);
	assert_int_equal(got.end_us, row->want.end_us);
	assert_int_equal(got.round, row->want.round);
}

static void an_empty_loop_has_no_cue(void **state)
{
	assert_false(loop_cue((struct loop){ 0 }, 0, 0, &(struct cue){ 0 }));
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	TEST(an_empty_loop_has_no_cue);
	return tests_run();
}
