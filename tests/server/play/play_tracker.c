/* Plays from frames in simulated time. */
#include "server/play/play_tracker.h"

#include "proto/os/file.h"
#include "server/render/snapshot.h"
#include "server/store/store.h"
#include "tests/support/scratch.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define ITEM(color, ms) "{'type': 'color', 'color': '" color "', 'duration_ms': " #ms "}"

/* Frames are shown from start_ms to end_ms. A span that follows a `step` of the clock says so. */
struct span {
	int start_ms, end_ms, online;
	bool step;
};

static const struct row {
	const char *name, *playlist;
	struct span spans[2];
	const char *want;
} rows[] = {
	{ "each item is a play", "{'items': [" ITEM("red", 1000) "," ITEM("blue", 2000) "]}",
		{ { .start_ms = 500, .end_ms = 3500 } },
		"[{'item': 'red', 'index': 0, 'start': '1970-01-01T00:00:00.500Z', 'duration_ms': 500},"
		" {'item': 'blue', 'duration_ms': 2000, 'runs': 1}, {'duration_ms': 500}]" },
	{ "one item is one play an hour", "{'items': [" ITEM("red", 1000) "]}",
		{ { .end_ms = 3700500 } },
		"[{'duration_ms': 3600000}, {'item': 'red', 'duration_ms': 100500}]" },
	{ "brief items share a play", "{'items': [" ITEM("red", 20) "," ITEM("blue", 20) "]}",
		{ { .end_ms = 2000 } },
		"[{'playlist': 'day', 'item': null, 'index': null, 'runs': 101, 'duration_ms': 2000}]" },
	{ "a panel that comes online starts a play", "{'items': [" ITEM("red", 9000) "]}",
		{ { .end_ms = 980 }, { .start_ms = 1000, .end_ms = 3000, .online = 1 } },
		"[{'panels_online': 0, 'duration_ms': 1000, 'runs': 1},"
		" {'panels_online': 1, 'duration_ms': 2000, 'runs': 0}]" },
	{ "a suspended server claims nothing", "{'items': [" ITEM("red", 90000) "]}",
		{ { .end_ms = 1000 }, { .start_ms = 60000, .end_ms = 62000 } },
		"[{'duration_ms': 1000}, {'duration_ms': 2000}]" },
	{ "a clock set back loses nothing", "{'items': [" ITEM("red", 9000) "]}",
		{ { .start_ms = 4000, .end_ms = 5000 }, { .end_ms = 2000, .step = true } },
		"[{'duration_ms': 1000}, {'duration_ms': 2000}]" },
};

static void play_span(struct play_tracker *tracker, const struct screen *screen, struct span span)
{
	if (span.step)
		play_tracker_break(tracker);
	for (int64_t ms = span.start_ms; span.end_ms && ms <= span.end_ms; ms += 20) {
		play_tracker_tick(tracker, ms * US_PER_MS, 1, span.online);
		play_tracker_frame(tracker, screen, ms * US_PER_MS, true);
	}
}

static void append_row(json_t *row, void *array)
{
	json_array_append(array, row);
}

static void check_row(void **state)
{
	const struct row *row = *state;
	const char *directory = scratch_path("%s", row->name);
	struct show *show = show_draft(NULL);
	json_t *got = json_array();
	struct error err;

	assert_ok(file_make_directory(directory, &err), &err);
	store_close(store_open(directory, &err));
	show_add(show, KIND_PLAYLIST, "day", row->playlist);
	show_add(show, KIND_WALL, "lobby", "{'width': 8, 'height': 8, 'default_playlist': 'day'}");

	const struct render_context render = { 0 };
	const struct snapshot *snapshot = snapshot_create(show, NULL, &render);
	struct play_tracker tracker = { .play_log = play_log_create(
						directory, 1, test_worker(), test_worker(), &err) };
	struct play_query all = { .to_us = INT64_MAX, .limit = 99 };

	assert_ok(tracker.play_log, &err);
	for (size_t i = 0; i < ARRAY_LEN(row->spans); i++)
		play_span(&tracker, snapshot_screen(snapshot, "lobby"), row->spans[i]);
	play_tracker_break(&tracker);
	assert_ok(play_log_report(tracker.play_log, PLAYS_LIST, &all, append_row, got, &err), &err);
	assert_json_has(got, row->want);
	json_decref(got);
	play_log_destroy(tracker.play_log);
	snapshot_release(snapshot);
	scratch_clear();
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	return tests_run();
}
