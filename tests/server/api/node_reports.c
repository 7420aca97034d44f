/* What listeners hear of the nodes, in made-up time. */
#include "server/api/node_reports.h"

#include <stdlib.h>
#include <string.h>

#include "proto/os/clock.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define MANY 256
/* Far from where the rotation starts, so that only news brings it up. */
#define LAST "n0255"

static struct node_reports *reports;
static json_t *nodes, *data;
static int64_t now_ns;
static int lists_made;
static char *event;

static json_t *node_of(const char *name)
{
	return json_pack("{ss sb sn sn sn si si si si si sf sf sf sf sf si}", "name", name,
		"online", true, "wall", "standby", "warning", "frames_shown", 1234567,
		"frames_late", 0, "frames_dropped", 0, "tiles_sent", 1234567, "bytes_sent",
		123456789, "round_trip_ms", 0.123456, "clock_error_ms", 0.123456, "clock_drift_ppm",
		-12.345, "refresh_hz", 123.456, "longest_line_us", 12.345, "ghost_ns", 0);
}

static json_t *list(void *unused)
{
	lists_made++;
	return json_deep_copy(nodes);
}

/* The data of the event that the listener gets now, or NULL. */
static json_t *hear(struct node_listener *listener)
{
	size_t size;

	free(event);
	json_decref(data);

	FILE *out = open_memstream(&event, &size);

	node_reports_tell(reports, listener, now_ns, list, NULL, out);
	fclose(out);
	data = size ? json_loads(strstr(event, "data: ") + strlen("data: "), 0, NULL) : NULL;
	return data;
}

/* Every node's measurements move, as they do when it is idle. */
static json_t *hear_next(struct node_listener *listener)
{
	json_t *node;
	size_t i;

	now_ns += NS_PER_S;
	json_array_foreach(nodes, i, node) {
		json_t *bytes = json_object_get(node, "bytes_sent");

		json_integer_set(bytes, json_integer_value(bytes) + 38);
		json_real_set(json_object_get(node, "round_trip_ms"), (double)now_ns / 7e9);
	}
	return hear(listener);
}

/* Gives a listener that wants changes, and has heard the first list. */
static struct node_listener start(int count)
{
	struct node_listener listener = { .wants_changes = true };

	reports = node_reports_create();
	nodes = json_array();
	for (int i = 0; i < count; i++) {
		char name[16];

		snprintf(name, sizeof name, "n%04d", i);
		json_array_append_new(nodes, node_of(name));
	}
	assert_true(json_equal(json_object_get(hear(&listener), "items"), nodes));
	assert_contains(event, "event: nodes\n");
	return listener;
}

static const json_t *heard_of(const char *name)
{
	json_t *item;
	size_t i;

	json_array_foreach(json_object_get(data, "items"), i, item)
		if (strcmp(json_string_value(json_object_get(item, "name")), name) == 0)
			return item;
	return NULL;
}

static void change_last(const char *patch)
{
	json_object_update_new(json_array_get(nodes, MANY - 1), json_from(patch));
}

static void listeners_share_one_list_a_second(void **state)
{
	struct node_listener first = start(3), second = { 0 };

	now_ns += NS_PER_S - 1;
	assert_null(hear(&first));
	assert_non_null(hear(&second));
	assert_null(hear(&second));
	assert_int_equal(lists_made, 1);

	now_ns++;
	assert_non_null(hear(&first));
	assert_true(json_equal(json_object_get(hear(&second), "items"), nodes));
	assert_contains(event, "event: nodes\n");
	assert_int_equal(lists_made, 2);
}

static void a_few_nodes_are_all_measured_each_second(void **state)
{
	struct node_listener listener = start(25);

	for (int second = 0; second < 3; second++) {
		assert_int_equal(
			json_array_size(json_object_get(hear_next(&listener), "items")), 25);
		assert_contains(event, "event: node_changes\n");
	}
	assert_json_has(heard_of("n0024"), "{'bytes_sent': 123456903}");
}

static void many_nodes_take_turns_within_the_budget(void **state)
{
	struct node_listener listener = start(1024);
	json_t *measured = json_object(), *item;
	size_t i;

	for (int second = 0; second < 40; second++) {
		hear_next(&listener);
		json_array_foreach(json_object_get(data, "items"), i, item)
			json_object_set(
				measured, json_string_value(json_object_get(item, "name")), item);
		assert_in_range(strlen(event), 7000, NODE_REPORTS_ROTATION_BYTES + 100);
	}
	assert_int_equal(json_object_size(measured), 1024);
	json_decref(measured);
}

static const struct change {
	const char *name, *before, *after;
	enum {
		NOTHING,
		MEASUREMENTS,
		WHOLE
	} sent;
} changes[] = {
	{ "going offline", "{}", "{'online': false}", WHOLE },
	{ "a new wall", "{}", "{'wall': 'w'}", WHOLE },
	{ "a warning that ends", "{'warning': 'Hot.'}", "{'warning': null}", WHOLE },
	{ "a standby loop that is ready", "{'standby': {'ready': false}}",
		"{'standby': {'ready': true}}", WHOLE },
	{ "a late frame", "{}", "{'frames_late': 1}", MEASUREMENTS },
	{ "a dropped frame", "{}", "{'frames_dropped': 1}", MEASUREMENTS },
	{ "a restart", "{}", "{'frames_shown': 2}", MEASUREMENTS },
	{ "a clock that goes out", "{}", "{'clock_error_ms': 5.5}", MEASUREMENTS },
	{ "a clock that comes back", "{'clock_error_ms': 9.0}", "{'clock_error_ms': 5.0}",
		MEASUREMENTS },
	{ "a clock that stays out", "{'clock_error_ms': 9.0}", "{'clock_error_ms': 8.0}", NOTHING },
	{ "playing", "{}", "{'frames_shown': 1234600, 'tiles_sent': 1234600}", NOTHING },
};

static void news_does_not_wait_for_its_turn(void **state)
{
	const struct change *row = *state;
	struct node_listener listener = start(MANY);

	change_last(row->before);
	hear_next(&listener);
	change_last(row->after);
	hear_next(&listener);
	assert_int_equal(heard_of(LAST) != NULL, row->sent != NOTHING);
	assert_int_equal(json_object_get(heard_of(LAST), "online") != NULL, row->sent == WHOLE);
	if (row->sent != NOTHING)
		assert_json_has(heard_of(LAST), row->after);
	hear_next(&listener);
	assert_null(heard_of(LAST));
}

static void nodes_come_and_go(void **state)
{
	struct node_listener listener = start(3);

	json_array_remove(nodes, 2);
	json_array_remove(nodes, 0);
	json_array_insert_new(nodes, 0, node_of("a"));
	assert_json_has(hear_next(&listener),
		"{'deleted': ['n0000', 'n0002'],"
		" 'items': [{'name': 'a', 'online': true}, {'name': 'n0001'}]}");
	assert_null(json_object_get(heard_of("n0001"), "online"));

	json_array_clear(nodes);
	assert_json_has(hear_next(&listener), "{'deleted': ['a', 'n0001'], 'items': []}");
	hear_next(&listener);
	assert_contains(event, "{\"deleted\":[],\"items\":[]}");
}

static void a_slow_listener_hears_the_net_change(void **state)
{
	struct node_listener quick = start(MANY), slow = quick;

	change_last("{'wall': 'first'}");
	hear_next(&quick);
	change_last("{'wall': 'second'}");
	hear_next(&quick);
	json_array_remove(nodes, 0);
	hear_next(&quick);
	hear_next(&quick);
	assert_json_has(hear(&slow), "{'deleted': ['n0000']}");
	assert_json_has(heard_of(LAST), "{'wall': 'second'}");
	assert_null(heard_of("n0254"));
}

static void a_listener_that_missed_forgotten_deletions_starts_afresh(void **state)
{
	struct node_listener quick = start(3), slow = quick;

	for (int i = 0; i < 2; i++) {
		json_array_remove(nodes, 0);
		hear_next(&quick);
		assert_contains(event, "event: node_changes\n");
	}
	assert_json_has(hear(&slow), "{'items': [{'name': 'n0002', 'online': true}]}");
	assert_contains(event, "event: nodes\n");
}

static int teardown(void **state)
{
	node_reports_destroy(reports);
	json_decref(nodes);
	lists_made = 0;
	return 0;
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(listeners_share_one_list_a_second);
	TEST(a_few_nodes_are_all_measured_each_second);
	TEST(many_nodes_take_turns_within_the_budget);
	TEST_ROWS(news_does_not_wait_for_its_turn, changes);
	TEST(nodes_come_and_go);
	TEST(a_slow_listener_hears_the_net_change);
	TEST(a_listener_that_missed_forgotten_deletions_starts_afresh);
	return tests_run();
}
