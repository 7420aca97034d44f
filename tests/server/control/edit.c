/* The edit pipeline: what each kind of write costs, and what a failed one leaves. */
#include <string.h>

#include "server/control/accounts.h"
#include "server/render/failures.h"
#include "server/store/database.h"
#include "tests/support/child.h"
#include "tests/support/core.h"

#define RED "{'type': 'color', 'color': 'red', 'duration_ms': 1000}"
#define BLUE "{'type': 'color', 'color': 'blue', 'duration_ms': 1000}"
#define TICKER(text) "'type': 'text', 'text': '" text "', 'font': '5x7', 'effect': 'left'"
#define DAY "'start': '2020-01-01T00:00', 'end': '2020-01-02T00:00'"
#define LONG_VALUE "{'value': 'a value that takes far longer to pass'}"

static int heard[STATE_VALUES + 1];

static void hear(void *count, const struct snapshot *snapshot)
{
	++*(int *)count;
}

/* The wall a shows a variable, b a nested playlist, and c nothing. The node s is spare. */
static void set_up(void)
{
	core_start();
	core_add_node("n");
	core_add_node("s");
	core_put(KIND_VARIABLE, "shown", "{'value': '1'}");
	core_put(KIND_VARIABLE, "unseen", "{'value': '1'}");
	core_put(KIND_PLAYLIST, "ticker", "{'items': [{" TICKER("{{shown}}") "}, " RED "]}");
	core_put(KIND_PLAYLIST, "inner", "{'items': [" RED "]}");
	core_put(KIND_PLAYLIST, "outer", "{'items': [{'type': 'playlist', 'playlist': 'inner'}]}");
	core_put(KIND_WALL, "a", "{'width': 32, 'height': 8, 'default_playlist': 'ticker'}");
	core_put(KIND_WALL, "b",
		"{'panels': [{'node': 'n', 'width': 8, 'height': 8}], 'default_playlist': 'outer'}");
	core_put(KIND_WALL, "c", "{'width': 8, 'height': 8}");
	core_put(KIND_SCHEDULE, "past", "{'wall': 'c', 'brightness': 5, " DAY "}");
	for (int state = STATE_CONFIGURATION; state <= STATE_VALUES; state++) {
		control_watch(core.control, state, hear, &heard[state]);
		heard[state] = 0;
	}
}

static const struct write {
	const char *name;
	enum kind_id kind;
	const char *resource, *json;
	const char *remade; /* the initials of the screens */
	int configuration_heard, values_heard;
} writes[] = {
	{ "a token", KIND_TOKEN, "t", "{'role': 'viewer', 'hash': 'x'}", "", 0, 0 },
	{ "a variable that no wall shows", KIND_VARIABLE, "unseen", LONG_VALUE, "", 0, 1 },
	{ "a variable of the same length", KIND_VARIABLE, "shown", "{'value': '2'}", "", 0, 1 },
	{ "a variable that grows", KIND_VARIABLE, "shown", LONG_VALUE, "a", 0, 1 },
	{ "a value that it had", KIND_VARIABLE, "shown", "{'value': '1'}", "", 0, 0 },
	{ "a playlist that nothing plays", KIND_PLAYLIST, "other", "{'items': []}", "", 1, 1 },
	{ "a nested playlist", KIND_PLAYLIST, "inner", "{'items': [" BLUE "]}", "b", 1, 1 },
	{ "a wall", KIND_WALL, "c", "{'width': 9, 'height': 9}", "c", 1, 1 },
	{ "a wall that lets its node go", KIND_WALL, "b", "{'width': 9, 'height': 9}", "bn", 1, 1 },
	{ "a schedule that moves", KIND_SCHEDULE, "past", "{'wall': 'a', 'off': true, " DAY "}",
		"ac", 1, 1 },
	{ "an alert for one wall", KIND_ALERT, "x", "{'wall': 'b', 'item': " RED "}", "b", 1, 1 },
	{ "an alert for all", KIND_ALERT, "x", "{'playlist': 'inner'}", "abc", 1, 1 },
};

static const char *remade_since(const struct snapshot *before)
{
	static char initials[8];
	const struct screens *screens = core_snapshot()->screens;

	memset(initials, 0, sizeof initials);
	for (size_t i = 0, count = 0; i < screens->count; i++) {
		const struct screen *screen = screens->at[i];
		const char *name = screen->wall->resource.name;

		if (screens_find(before->screens, name, screen->spare_node != NULL) != screen)
			initials[count++] = name[0];
	}
	return initials;
}

static void work_follows_the_change(void **state)
{
	const struct write *row = *state;

	set_up();

	const struct snapshot *before = core_snapshot();

	core_put(row->kind, row->resource, row->json);
	assert_string_equal(remade_since(before), row->remade);
	assert_int_equal(heard[STATE_CONFIGURATION], row->configuration_heard);
	assert_int_equal(heard[STATE_VALUES], row->values_heard);
}

static void a_node_and_a_standing_alert_touch_no_other_wall(void **state)
{
	set_up();
	core_put(KIND_ALERT, "x", "{'item': " RED "}");
	fake_clock_pass(NS_PER_S);

	const struct snapshot *before = core_snapshot();

	core_patch(KIND_NODE, "n", "{'width': 4}");
	assert_string_equal(remade_since(before), "b");
}

static void a_sign_in_wakes_nobody(void **state)
{
	char cookie[SECRET_SIZE];
	struct error err;

	set_up();
	core_put(KIND_ALERT, "over", "{'item': " RED ", 'duration_ms': 1}");
	fake_clock_pass(NS_PER_S);
	heard[STATE_VALUES] = 0;
	assert_ok(operation_open_session(
			  core.control, &(struct identity){ .proof = "p" }, cookie, &err),
		&err);
	assert_int_equal(show_count(core_snapshot()->show, KIND_SESSION), 1);
	assert_int_equal(heard[STATE_VALUES], 0);
}

static struct cue cue_on(const char *wall)
{
	return screen_at(snapshot_screen(core_snapshot(), wall), fake_clocks.calendar_us()).cue;
}

static void a_longer_value_leaves_the_playing_item_alone_through_a_restart(void **state)
{
	set_up();
	fake_clock_pass((cue_on("a").end_us - FAKE_START_US) * NS_PER_US + 300 * NS_PER_MS);

	struct cue before = cue_on("a");
	int64_t passed_us = fake_clocks.calendar_us() - FAKE_START_US;

	assert_int_equal(before.index, 1);
	core_put(KIND_VARIABLE, "shown", LONG_VALUE);
	assert_int_equal(cue_on("a").start_us, before.start_us);
	core_stop();
	core_start();
	fake_clock_pass(passed_us * NS_PER_US);
	assert_int_equal(cue_on("a").index, 1);
	assert_int_equal(cue_on("a").start_us, before.start_us);
}

static void only_a_variables_coming_and_going_are_recorded(void **state)
{
	struct error err;

	set_up();
	core_put(KIND_VARIABLE, "v", "{'value': '1'}");
	core_put(KIND_VARIABLE, "v", "{'value': '2'}");
	assert_ok(operation_delete(core.control, KIND_VARIABLE, "v", &err), &err);

	json_t *changes = control_history(core.control, INT64_MAX, 3, &err);

	assert_json_has(changes,
		"[{'action': 'deleted'}, {'action': 'created', 'name': 'v'}, {'name': 'past'}]");
	json_decref(changes);
}

static void a_failed_edit_changes_nothing(void **state)
{
	struct error err;

	set_up();

	const struct snapshot *before = core_snapshot();
	struct edit edit = edit_begin(core.control);

	show_add(edit.draft, KIND_VARIABLE, "shown", "{'value': 'lost'}");
	show_add(edit.draft, KIND_WALL, "c",
		"{'width': 8, 'height': 8, 'default_playlist': 'none'}");
	assert_false(edit_end(&edit, true, &err));
	assert_ptr_equal(core_snapshot(), before);
	assert_int_equal(heard[STATE_VALUES], 0);
	core_stop();
	core_start();
	assert_json_has(show_find(core_snapshot()->show, KIND_VARIABLE, "shown")->document,
		"{'value': '1'}");
}

static int64_t alert_length_us(void)
{
	return loop_length_us(
		program_loop(snapshot_screen(core_snapshot(), "c")->overlays.at[0].program));
}

static int64_t alert_pass_start_us(void)
{
	const struct screen *screen = snapshot_screen(core_snapshot(), "c");
	struct alert_span span = screen_alert(screen, fake_clocks.calendar_us());
	const struct overlay *overlay = &screen->overlays.at[0];
	struct cue cue;

	assert_true(loop_cue(program_loop(overlay->program), overlay_origin_us(overlay, &span),
		fake_clocks.calendar_us(), &cue));
	return cue.start_us;
}

static void an_alerts_text_grows_with_its_variable_and_does_not_jump(void **state)
{
	set_up();
	core_put(KIND_ALERT, "x", "{'wall': 'c', 'item': {" TICKER("{{unseen}}") "}}");

	int64_t short_us = alert_length_us();

	fake_clock_pass((3 * short_us + short_us / 2) * NS_PER_US);
	core_put(KIND_VARIABLE, "unseen", LONG_VALUE);
	assert_true(alert_length_us() > 10 * short_us);
	assert_int_equal(alert_pass_start_us(), FAKE_START_US + 3 * short_us);
	core_patch(KIND_WALL, "c", "{'brightness': 50}");
	assert_int_equal(alert_pass_start_us(), FAKE_START_US + 3 * short_us);
}

static void count_failure(const struct failure *failure, void *count)
{
	assert_int_equal(failure->owner->kind, KIND_ALERT);
	assert_string_equal(failure->path, "item");
	*(int *)count += failure->count;
}

static void an_alert_that_fails_is_skipped_and_listed(void **state)
{
	int count = 0;

	set_up();
	core_put(KIND_ALERT, "x", "{'wall': 'c', 'item': " RED "}");

	const struct show *show = core_snapshot()->show;
	const struct alert *alert = show_find_alert(show, "x");

	failures_add(core.render.failures, show,
		&(struct failure){ &alert->resource, alert->item, .path = "item" });
	AWAIT(alert_length_us() == 0);
	core_patch(KIND_WALL, "c", "{'brightness': 50}");
	assert_int_equal(alert_length_us(), 0);
	failures_each(core.render.failures, core_snapshot()->show, count_failure, &count);
	assert_int_equal(count, 1);
}

static void a_view_for_a_backup_lets_edits_go_on(void **state)
{
	struct error err;
	size_t size;

	set_up();

	struct store *store = store_open(core.home->directory, &err);
	struct store_view *view = store_view_open(store);

	core_put(KIND_ALERT, "fire", "{'item': " RED "}");

	uint8_t *image = store_view_copy(view, &size, &err);
	sqlite3 *copy = database_from_image(image, size, &err);
	struct show *then = store_read_show(copy, &err);

	assert_ok(then, &err);
	assert_int_equal(show_count(then, KIND_WALL), 3);
	assert_int_equal(show_count(then, KIND_ALERT), 0);
	show_destroy(then);
	sqlite3_close(copy);
	store_close(store);
}

int main(void)
{
	tests_set_teardown(core_teardown);
	TEST_ROWS(work_follows_the_change, writes);
	TEST(a_node_and_a_standing_alert_touch_no_other_wall);
	TEST(a_sign_in_wakes_nobody);
	TEST(a_longer_value_leaves_the_playing_item_alone_through_a_restart);
	TEST(only_a_variables_coming_and_going_are_recorded);
	TEST(a_failed_edit_changes_nothing);
	TEST(an_alerts_text_grows_with_its_variable_and_does_not_jump);
	TEST(an_alert_that_fails_is_skipped_and_listed);
	TEST(a_view_for_a_backup_lets_edits_go_on);
	return tests_run();
}
