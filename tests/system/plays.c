/* Proof of play, from a real frame loop. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/time/instant.h"
#include "tests/system/client.h"

#define BLUE "{'items': [{'type': 'color', 'color': 'blue'}]}"

static void start_wall(const char *playlist)
{
	rig_start();
	call("PUT", "/playlists/day", playlist);
	call("PUT", "/walls/lobby",
		"{'default_playlist': 'day', 'panels': [{'node': 'a', 'width': 64, 'height': 32}]}");
	await_json("/plays", "{'items': [{'wall': 'lobby', 'playlist': 'day', 'panels': 1}]}");
}

static json_t *field_of(json_t *answer, size_t index, const char *name)
{
	return json_object_get(json_array_get(json_object_get(answer, "items"), index), name);
}

static int64_t instant_of(json_t *answer, size_t index, const char *name)
{
	int64_t at_us;

	assert_true(instant_parse(json_string_value(field_of(answer, index, name)), &at_us));
	return at_us;
}

static void panels_online_are_counted(void **state)
{
	start_wall(BLUE);
	rig_node("a", "hub75:64x32");
	await_json("/plays", "{'items': [{'panels_online': 0}, {'panels_online': 1}]}");
}

static void an_alert_takes_the_shows_place_and_a_band_does_not(void **state)
{
	start_wall(BLUE);
	call("PUT", "/alerts/x", "{'text': 'Hi'}");
	await_json("/plays?alert=x", "{'items': [{'reason': 'alert', 'item': 'Hi', 'runs': 1}]}");
	call("PUT", "/alerts/y", "{'text': 'Ho', 'position': 'top', 'replace': true}");
	await_json("/plays", "{'totals': {'plays': 4}}");

	json_t *all = call("GET", "/plays", NULL);

	assert_int_equal(instant_of(all, 0, "end"), instant_of(all, 1, "start"));
	assert_int_equal(instant_of(all, 2, "start"), instant_of(all, 3, "start"));
	assert_json_has(call("GET", "/plays?limit=3", NULL), "{'next': 3, 'totals': {'plays': 4}}");
	assert_json_has(call("GET", "/plays?limit=3&after=3", NULL),
		"{'items': [{'id': 4}], 'next': null, 'totals': null}");
	assert_json_has(call("GET", "/plays/totals?playlist=day", NULL),
		"{'items': [{'item': 'blue', 'plays': 2, 'all_online_ms': 0}]}");
	assert_json_has(call("GET", "/plays?wall=hall", NULL), "{'items': []}");
}

static void a_frozen_wall_is_credited_with_its_held_picture(void **state)
{
	start_wall(BLUE);
	call("PATCH", "/walls/lobby", "{'frozen': true}");
	await_json("/plays", "{'items': [{}, {'reason': 'frozen'}]}");
	call("PUT", "/playlists/day", "{'items': [{'type': 'color', 'color': 'red'}]}");
	await_color("/walls/lobby/canvas.png", 0x0000ff);
	call("PATCH", "/walls/lobby", "{'frozen': false}");
	await_json("/plays",
		"{'items': [{}, {'reason': 'frozen', 'item': 'blue'}, {'reason': 'default', 'item': 'red'}]}");
}

static void a_schedule_is_credited_and_an_alert_wakes_its_dark_wall(void **state)
{
	start_wall(BLUE);
	call("PUT", "/schedules/sale",
		"{'wall': 'lobby', 'playlist': 'day', 'start': '2020-01-01T00:00',"
		" 'end': '2020-01-02T00:00', 'repeat': 'FREQ=DAILY'}");
	await_json("/plays?schedule=sale", "{'items': [{'reason': 'schedule', 'item': 'blue'}]}");
	call("PATCH", "/schedules/sale", "{'playlist': null, 'off': true}");
	await_color("/walls/lobby/canvas.png", 0);
	rig_node("a", "hub75:64x32");
	call("PUT", "/alerts/x", "{'type': 'color', 'color': 'red'}");
	await_color("/nodes/a/snapshot.png", 0xff0000);
}

static void a_clean_stop_saves_and_the_time_down_is_not_claimed(void **state)
{
	start_wall(BLUE);
	rig_stop(&rig.server, SIGTERM);

	int64_t down_us = clock_calendar_us();

	rig_start();
	await_json("/plays", "{'items': [{'id': 1}, {'id': 2}]}");

	json_t *all = call("GET", "/plays", NULL);

	/* The last frame was sent a lead before its instant. */
	assert_true(instant_of(all, 0, "end") <= down_us + 40 * US_PER_MS);
	assert_true(instant_of(all, 1, "start") >= down_us);
}

static void the_export_is_for_spreadsheets(void **state)
{
	start_wall("{'items': [{'type': 'text', 'text': '=1+1, สวัสดี'}]}");

	const struct reply *reply = request("GET", "/plays.csv?wall=lobby", NULL);
	char *text = xasprintf("%.*s", (int)reply->body.size, reply->body.data);

	assert_contains(reply->headers, "text/csv; charset=utf-8");
	assert_contains(text, "\xef\xbb\xbfid,wall,start,end,duration_ms,");
	assert_contains(text, ",\"default\",\"day\",,,0,\"text\",\"'=1+1, สวัสดี\",");
	free(text);
	assert_contains(request("GET", "/plays.csv?from=today", NULL)->detail, "from is \"today\"");
	assert_contains(
		request("GET", "/plays?from=2027-01-02T00:00Z&to=2027-01-01T00:00Z", NULL)->detail,
		"not after from");
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(panels_online_are_counted);
	TEST(an_alert_takes_the_shows_place_and_a_band_does_not);
	TEST(a_frozen_wall_is_credited_with_its_held_picture);
	TEST(a_schedule_is_credited_and_an_alert_wakes_its_dark_wall);
	TEST(a_clean_stop_saves_and_the_time_down_is_not_claimed);
	TEST(the_export_is_for_spreadsheets);
	return tests_run();
}
