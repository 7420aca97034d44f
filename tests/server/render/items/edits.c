/* What plays, through edits, shuffling and failures. */
#include "tests/server/render/items/rehearsal.h"

#include <stdio.h>
#include <string.h>

#include "server/control/playheads.h"
#include "server/render/failures.h"

#define R COLOR("red", 1000)
#define G COLOR("lime", 1000)
#define B COLOR("blue", 1000)
#define Y COLOR("yellow", 1000)
#define W COLOR("white", 1000)
#define LONG COLOR("cyan", 2500)
#define SHUFFLED(items) "{'shuffle': true, 'items': [" items "]}"
#define TIMED(name, ms) "{'type': 'playlist', 'playlist': '" name "', 'duration_ms': " #ms "}"

/* "inner" is red, green, blue. The edit comes at 1.5 s; `want` is each half second from then. */
static const struct edit {
	const char *name, *main, *edited, *after, *want;
} edits[] = {
	{ "items go into a nested playlist", ITEMS(NESTED("inner") "," W), "inner",
		ITEMS(LONG "," R "," G "," B), "gg bb bb ww ww cc" },
	{ "items leave a nested playlist", ITEMS(NESTED("inner") "," W), "inner", ITEMS(G),
		"gg ww ww gg gg ww" },
	{ "a timed nested playlist keeps its end", ITEMS(TIMED("inner", 2500) "," W), "inner",
		ITEMS(LONG "," G "," B), "gg bb ww ww cc cc" },
	{ "items go in around a nested playlist", ITEMS(NESTED("inner") "," W), "main",
		ITEMS(LONG "," NESTED("inner") "," Y), "gg bb bb yy yy cc" },
	{ "one zone changes beside another",
		ITEMS(ZONES(COLUMN(0, R "," G) "," COLUMN(1, Y "," B))), "main",
		ITEMS(ZONES(COLUMN(0, LONG "," R "," G) "," COLUMN(1, Y "," B))),
		"gb cy cy cb cb cy" },
	{ "a zone's playing item changes", ITEMS(ZONES(COLUMN(0, R "," G) "," COLUMN(1, Y "," B))),
		"main", ITEMS(ZONES(COLUMN(0, R "," W) "," COLUMN(1, Y "," B))),
		"wb wy ry rb wb wy" },
	{ "a zone goes in under another", ITEMS(ZONES(COLUMN(1, Y "," B))), "main",
		ITEMS(ZONES(COLUMN(0, R "," G) "," COLUMN(1, Y "," B))), "rb ry gy gb rb ry" },
	{ "a playlist changes within a zone",
		ITEMS(ZONES(COLUMN(0, NESTED("inner")) "," COLUMN(1, Y "," B))), "inner",
		ITEMS(LONG "," G "," W), "gb wy wy cb cb cy" },
	{ "zones gain a neighbour", ITEMS(ZONES(COLUMN(0, R "," G) "," COLUMN(1, LONG))), "main",
		ITEMS(W "," ZONES(COLUMN(0, R "," G) "," COLUMN(1, LONG))), "gc rc ww ww rc rc" },
};

static void check_edit(void **state)
{
	const struct edit *row = *state;
	char got[32] = "";

	rehearsal_start(2, 1);
	rehearsal_put(0, "inner", ITEMS(R "," G "," B));
	rehearsal_put(0, "main", row->main);
	rehearsal_put(1500, row->edited, row->after);
	for (int i = 0; i < 6; i++)
		snprintf(got + strlen(got), 4, "%s%s", i ? " " : "",
			rehearsal_spell(1500 + i * 500));
	assert_string_equal(got, row->want);
}

static char color_at(int64_t t_ms)
{
	return rehearsal_spell(t_ms)[0];
}

static void a_shuffle_plays_each_once_and_none_twice_running(void **state)
{
	static const int64_t ends_us[] = { 1, 3, 3, 6, 10, 15 }; /* the third takes no time */

	for (size_t count = 2; count <= ARRAY_LEN(ends_us); count++) {
		struct loop loop = { ends_us, count, true, count };
		int64_t length_us = loop_length_us(loop);
		unsigned all = ((1U << count) - 1) & ~4U, openers = 0;
		struct cue cue = { .index = SIZE_MAX, .end_us = -100 * length_us };

		for (int round = -100; round < 100; round++) {
			unsigned played = 0;

			while (cue.end_us < (round + 1) * length_us) {
				struct cue before = cue;

				assert_true(loop_cue(loop, 0, before.end_us, &cue));
				assert_int_equal(cue.start_us, before.end_us);
				assert_int_not_equal(cue.index, before.index);
				assert_false(played & 1U << cue.index);
				openers |= played ? 0 : 1U << cue.index;
				played |= 1U << cue.index;
			}
			assert_int_equal(played, all);
		}
		assert_int_equal(openers, count > 3 ? all : 1);
	}
}

static void a_shuffled_item_outlasts_edits(void **state)
{
	rehearsal_start(2, 1);
	rehearsal_put(0, "inner", SHUFFLED(R "," G "," B "," Y));
	rehearsal_put(0, "main", SHUFFLED(NESTED("inner") "," W "," COLOR("magenta", 1000)));
	for (int64_t t_ms = 500; t_ms < 40000; t_ms += 1000) {
		char playing = color_at(t_ms);

		rehearsal_put(t_ms, "inner", SHUFFLED(LONG "," R "," G "," B "," Y));
		assert_int_equal(color_at(t_ms + 499), playing);
		rehearsal_put(t_ms, "inner", SHUFFLED(R "," G "," B "," Y));
		assert_int_equal(color_at(t_ms + 499), playing);
		assert_int_not_equal(color_at(t_ms + 500), playing);
	}
}

static void a_nested_shuffle_differs_from_turn_to_turn(void **state)
{
	bool differs = false;

	rehearsal_start(2, 1);
	rehearsal_put(0, "inner", SHUFFLED(R "," G "," B "," Y));
	rehearsal_put(0, "main", ITEMS(NESTED("inner") "," W));
	for (int64_t turn = 1; turn < 20; turn++)
		differs |= color_at(turn * 5000) != color_at(0);
	assert_true(differs);
}

static void a_jump_finds_a_shuffled_item(void **state)
{
	struct error err;

	rehearsal_start(2, 1);
	rehearsal_put(0, "main", SHUFFLED(R "," G "," B "," Y));
	for (int i = 0; i < 4; i++) {
		struct show *draft = show_draft(rehearsal.snapshot->show);

		assert_true(playheads_jump(draft, snapshot_screen(rehearsal.snapshot, "wall"), i,
			REHEARSAL_START_US + 9500 * US_PER_MS, &err));
		rehearsal_publish(9500, draft);
		assert_int_equal(color_at(9500), "rgby"[i]);
		assert_int_equal(color_at(10499), "rgby"[i]);
	}
}

static void a_failed_item_is_skipped_and_then_tried_again(void **state)
{
	rehearsal_start(2, 1);
	rehearsal_put(0, "inner", ITEMS(R "," G "," B));
	rehearsal_put(0, "main", ITEMS(NESTED("inner") "," W));

	const struct playlist *inner = show_find_playlist(rehearsal.snapshot->show, "inner");

	failures_add(rehearsal.render.failures, rehearsal.snapshot->show,
		&(struct failure){ .owner = &inner->resource,
			.item = &inner->items.at[1],
			.path = "items[1]" });
	rehearsal_put(1200, NULL, NULL);
	assert_int_equal(color_at(1200), 'b');
	assert_int_equal(color_at(2200), 'w');
	assert_int_equal(color_at(4200), 'b');

	failures_age(rehearsal.render.failures, clock_monotonic_ns());
	rehearsal_put(4300, NULL, NULL);
	assert_int_equal(color_at(5199), 'b');
	assert_int_equal(color_at(7200), 'g');
}

/* Written out, this would be 100 to the power of 8 items. */
static void a_playlist_used_many_times_is_prepared_once(void **state)
{
	rehearsal_start(2, 1);
	rehearsal_put(0, "0", ITEMS(R "," G));
	for (int level = 1; level <= 8; level++) {
		char json[5000] = "{'items': [";

		for (int i = 0; i < 100; i++)
			snprintf(json + strlen(json), 50, NESTED("%d") "%s", level - 1,
				i < 99 ? "," : "]}");
		rehearsal_put(0, level < 8 ? (char[]){ (char)('0' + level), '\0' } : "main", json);
	}
	assert_int_equal(color_at(123456000), 'r');
	assert_int_equal(color_at(123457000), 'g');
}

int main(void)
{
	tests_set_teardown(rehearsal_teardown);
	TEST_ROWS(check_edit, edits);
	TEST(a_shuffle_plays_each_once_and_none_twice_running);
	TEST(a_shuffled_item_outlasts_edits);
	TEST(a_nested_shuffle_differs_from_turn_to_turn);
	TEST(a_jump_finds_a_shuffled_item);
	TEST(a_failed_item_is_skipped_and_then_tried_again);
	TEST(a_playlist_used_many_times_is_prepared_once);
	return tests_run();
}
