/* The frame loop's work, on the fake clock, with no thread of its own and no link. */
#include "server/play/playout.h"

#include <stdlib.h>

#include "proto/pixel/tile.h"
#include "tests/support/child.h"
#include "tests/support/core.h"

#define COLOR(color, ms) "{'type': 'color', 'color': '" color "', 'duration_ms': " #ms "}"
#define WALL(node, playlist) \
	"{'panels': [{'node': '" node \
	"', 'width': 8, 'height': 8}], 'fps': 50, 'default_playlist': '" playlist "'}"
#define TASKS 64

/* What a node has been sent. */
static struct sent {
	int count;
	int64_t show_at_ns;
	uint32_t corner;
} sent[2];

static struct playout *playout;
static struct play_log *play_log;

static void receive(void *context, struct inbox_entry *packets)
{
	for (struct tile_packet *packet; (packet = inbox_next(&packets)); free(packet)) {
		struct sent *to = &sent[packet->node[0] - 'a'];
		struct image *image = image_create(8, 8);
		struct error err;

		assert_ok(
			tile_decode(image, packet->tile.image.codec, packet->tile.image.data, &err),
			&err);
		*to = (struct sent){ to->count + 1, packet->tile.show_at_ns,
			pixel_at(image, 0, 0) };
		image_destroy(image);
	}
}

/* As the frame loop does: it takes the newest snapshot, and sleeps when it is told to. */
static void run_for(int64_t ms)
{
	int64_t end_ns = fake_clocks.monotonic_ns() + ms * NS_PER_MS;

	snapshot_release(playout_set_snapshot(playout, control_snapshot(core.control)));
	while (fake_clocks.monotonic_ns() < end_ns) {
		int64_t wake_ns = playout_run(playout), now_ns = fake_clocks.monotonic_ns();

		fake_clock_pass(CLAMP(wake_ns, now_ns + NS_PER_US, end_ns) - now_ns);
	}
}

/* The node a plays these items, and b is a still blue. */
static void set_up(const char *playlist)
{
	struct error err;

	core_start();
	play_log = play_log_create(core.home->directory, 1, test_worker(), test_worker(), &err);
	playout = playout_create((struct playout_options){
		&fake_clocks, core.render.fonts, play_log, CORE_LEAD_US, .post = receive });
	sent[0] = sent[1] = (struct sent){ 0 };
	core_add_node("a");
	core_add_node("b");
	core_put(KIND_PLAYLIST, "first", playlist);
	core_put(KIND_PLAYLIST, "second", "{'items': [" COLOR("blue", 1000) "]}");
	core_put(KIND_WALL, "first", WALL("a", "first"));
	core_put(KIND_WALL, "second", WALL("b", "second"));
	run_for(100);
}

static int teardown(void **state)
{
	if (playout)
		playout_destroy(playout);
	play_log_destroy(play_log);
	playout = NULL;
	play_log = NULL;
	return core_teardown(state);
}

static int64_t monotonic_ns_at(int64_t ms)
{
	return (FAKE_START_US + ms * US_PER_MS - fake_clocks.calendar_offset_us()) * NS_PER_US;
}

static void a_cut_is_sent_one_lead_ahead_and_a_still_only_once(void **state)
{
	set_up("{'items': [" COLOR("red", 1000) "," COLOR("lime", 1000) "]}");
	run_for(859);
	assert_int_equal(sent[0].corner, 0xff0000);
	run_for(2);
	assert_int_equal(sent[0].corner, 0x00ff00);
	assert_int_equal(sent[0].show_at_ns, monotonic_ns_at(1000));
	assert_int_equal(sent[0].count, 2);
	assert_int_equal(sent[1].count, 1);
}

static void a_loop_that_falls_behind_skips(void **state)
{
	set_up("{'items': [" COLOR("red", 20) "," COLOR("lime", 20) "]}");

	int before = sent[0].count;

	fake_clock_pass(10 * NS_PER_S);
	run_for(1);
	assert_in_range(sent[0].count - before, 0, 2);
	run_for(20);
	assert_true(sent[0].show_at_ns > fake_clocks.monotonic_ns());
}

static void a_step_of_the_clock_lands_on_the_right_item(void **state)
{
	set_up("{'items': [" COLOR("red", 60000) "," COLOR("lime", 60000) "]}");
	fake_clock_step(-30 * US_PER_S);
	run_for(50);
	assert_int_equal(sent[0].corner, 0x00ff00);
	assert_in_range(sent[0].show_at_ns - fake_clocks.monotonic_ns() + 10 * NS_PER_MS, 0,
		50 * NS_PER_MS);
}

static void a_write_reaches_only_the_wall_that_it_concerns(void **state)
{
	set_up("{'items': [{'type': 'text', 'text': '{{v|0}}', 'font': '5x7', 'effect': 'still'}]}");
	core_put(KIND_TOKEN, "t", "{'role': 'viewer', 'hash': 'x'}");
	core_put(KIND_VARIABLE, "other", "{'value': '1'}");
	core_put(KIND_PLAYLIST, "unused", "{'items': []}");
	run_for(100);
	assert_int_equal(sent[0].count, 1);
	core_put(KIND_VARIABLE, "v", "{'value': '1'}");
	run_for(100);
	assert_int_equal(sent[0].count, 2);
	core_patch(KIND_WALL, "first", "{'brightness': 50}");
	run_for(100);
	assert_int_equal(sent[0].count, 3);
	assert_int_equal(sent[1].count, 1);
}

static void an_edit_of_an_item_that_is_not_playing_sends_no_tile(void **state)
{
	set_up("{'items': [" COLOR("red", 9000) "," COLOR("lime", 1000) "]}");
	core_put(KIND_PLAYLIST, "first",
		"{'items': [" COLOR("red", 9000) "," COLOR("blue", 2000) "]}");
	run_for(100);
	assert_int_equal(sent[0].count, 1);
}

static void a_skipped_snapshot_loses_nothing(void **state)
{
	struct error err;

	set_up("{'items': []}");
	core_put(KIND_PLAYLIST, "first", "{'items': [" COLOR("red", 1000) "]}");
	assert_ok(operation_delete(core.control, KIND_WALL, "second", &err), &err);
	core_put(KIND_WALL, "another", WALL("b", "first"));
	core_put(KIND_VARIABLE, "v", "{'value': '1'}");
	run_for(100);
	assert_int_equal(sent[0].corner, 0xff0000);
	assert_int_equal(sent[1].corner, 0xff0000);
}

static void a_canvas_is_lent_once_it_shows_the_edit(void **state)
{
	struct canvas_loan *loan;
	struct exposure exposure;

	set_up("{'items': []}");
	core_put(KIND_PLAYLIST, "first", "{'items': [" COLOR("red", 1000) "]}");

	uint64_t serial = core_snapshot()->serial;

	assert_false(playout_lend(playout, "first", serial, &loan, &exposure));
	run_for(0);
	assert_false(playout_lend(playout, "first", serial, &loan, &exposure));
	assert_true(playout_lend(playout, "second", serial, &loan, &exposure));
	canvas_loan_return(loan);
	run_for(50);
	assert_true(playout_lend(playout, "first", serial, &loan, &exposure));
	assert_int_equal(pixel_at(loan->canvas, 0, 0), 0xff0000);
	canvas_loan_return(loan);
}

/* A wall that took the lock would never return. */
static void a_clock_ticks_while_another_thread_has_the_fonts(void **state)
{
	set_up("{'items': [{'type': 'clock', 'format': 's', 'font': '5x7'}]}");
	fonts_lock(core.render.fonts);
	run_for(3000);
	fonts_unlock(core.render.fonts);
	assert_int_equal(sent[0].count, 4);
}

struct batch {
	atomic_int runs[TASKS], helped;
};

/* The first task waits for the other thread, which shows that there is one. */
static void note_task(void *context, size_t index, struct fonts *fonts)
{
	struct batch *batch = context;

	batch->helped |= fonts == fonts_for_drawing(core.render.fonts, 1);
	AWAIT(index > 0 || batch->helped);
	batch->runs[index]++;
}

static void the_pool_runs_each_task_once(void **state)
{
	core_start();

	struct draw_pool *pool = draw_pool_create(core.render.fonts);

	for (int round = 0; round < 20; round++) {
		struct batch batch = { 0 };

		draw_pool_run(pool, TASKS, note_task, &batch, true);
		for (int i = 0; i < TASKS; i++)
			assert_int_equal(batch.runs[i], 1);
	}
	draw_pool_destroy(pool);
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(a_cut_is_sent_one_lead_ahead_and_a_still_only_once);
	TEST(a_loop_that_falls_behind_skips);
	TEST(a_step_of_the_clock_lands_on_the_right_item);
	TEST(a_write_reaches_only_the_wall_that_it_concerns);
	TEST(an_edit_of_an_item_that_is_not_playing_sends_no_tile);
	TEST(a_skipped_snapshot_loses_nothing);
	TEST(a_canvas_is_lent_once_it_shows_the_edit);
	TEST(a_clock_ticks_while_another_thread_has_the_fonts);
	TEST(the_pool_runs_each_task_once);
	return tests_run();
}
