#include "server/store/plays.h"

#include <signal.h>
#include <sys/resource.h>

#include "proto/os/file.h"
#include "server/store/store.h"
#include "tests/support/scratch.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

static struct plays *plays;
static struct error err;

static void open_plays(const char *name)
{
	const char *directory = scratch_path("%s", name);
	int64_t last_id;

	assert_ok(file_make_directory(directory, &err), &err);
	store_close(store_open(directory, &err));
	plays = plays_open(directory, &last_id, &err);
	assert_ok(plays, &err);
}

static void stage(int64_t id, int64_t start_s, int64_t end_s)
{
	struct play play = { .id = id,
		.subject = { .wall = "lobby", .reason = "default" },
		.start_us = start_s * US_PER_S,
		.end_us = end_s * US_PER_S,
		.runs = 1 };

	assert_ok(plays_stage(plays, &play, 1, &err), &err);
}

static void check_totals(json_t *row, void *want)
{
	assert_json_has(row, want);
}

static void assert_totals(int64_t from_s, int64_t to_s, const char *want)
{
	struct play_query query = { .from_us = from_s * US_PER_S, .to_us = to_s * US_PER_S };

	assert_ok(
		plays_report(plays, PLAYS_TOTALS, &query, check_totals, (void *)want, &err), &err);
}

static void a_play_that_grows_after_saving_counts_once(void **state)
{
	open_plays("grows");
	stage(1, 10, 20);
	assert_ok(plays_save(plays, &err), &err);
	stage(1, 10, 30);
	assert_totals(0, 99, "{'plays': 1, 'duration_ms': 20000}");
}

static void adjoining_spans_add_up(void **state)
{
	open_plays("spans");
	stage(1, 0, 3600);
	stage(2, 3600, 3700);
	assert_totals(0, 3599, "{'plays': 1, 'runs': 1, 'duration_ms': 3599000}");
	assert_totals(3599, 9999, "{'plays': 2, 'runs': 1, 'duration_ms': 101000}");
	assert_totals(3700, 9999, "{'plays': 0, 'runs': 0, 'duration_ms': 0}");
}

static void old_plays_expire(void **state)
{
	open_plays("expiry");
	stage(1, 10, 20);
	stage(2, 20, 60);
	assert_ok(plays_save(plays, &err) && plays_expire(plays, 30 * US_PER_S, &err), &err);
	assert_totals(0, 99, "{'plays': 1, 'duration_ms': 40000}");
}

static void a_full_disk_keeps_the_newest_plays_for_later(void **state)
{
	struct play batch[100];
	struct rlimit usual;

	open_plays("full");
	for (int64_t id = 1; id <= PLAYS_MAX_UNSAVED + 100;) {
		for (size_t i = 0; i < ARRAY_LEN(batch); i++, id++)
			batch[i] = (struct play){ .id = id,
				.subject = { .wall = "lobby", .reason = "default" },
				.start_us = id * US_PER_S,
				.end_us = (id + 1) * US_PER_S };
		assert_ok(plays_stage(plays, batch, ARRAY_LEN(batch), &err), &err);
	}
	signal(SIGXFSZ, SIG_IGN);
	getrlimit(RLIMIT_FSIZE, &usual);
	setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 65536, usual.rlim_max });

	bool saved = plays_save(plays, &err);

	setrlimit(RLIMIT_FSIZE, &usual);
	assert_false(saved);
	assert_int_equal(err.code, ERROR_STORAGE);
	assert_ok(plays_save(plays, &err), &err);
	assert_totals(0, 101, "{'plays': 0}");
	assert_totals(0, 99999, "{'plays': 20000}");
}

static int teardown(void **state)
{
	plays_close(plays);
	plays = NULL;
	scratch_clear();
	return 0;
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(a_play_that_grows_after_saving_counts_once);
	TEST(adjoining_spans_add_up);
	TEST(old_plays_expire);
	TEST(a_full_disk_keeps_the_newest_plays_for_later);
	return tests_run();
}
