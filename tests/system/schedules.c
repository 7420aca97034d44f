#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/os/file.h"
#include "server/time/instant.h"
#include "tests/system/client.h"

static void set_clock(const char *instant)
{
	struct error err;
	int64_t at_us;

	assert_true(instant_parse(instant, &at_us));

	long long shift_s = (at_us - clock_calendar_us()) / US_PER_S + 1;

	assert_ok(file_write(scratch_path("shift"), &shift_s, sizeof shift_s, &err), &err);
}

/* The server's own zone is one that must not matter. */
static void start_at(const char *instant)
{
	const char *preload = getenv("CLOCK_SHIFT_LIBRARY"), *options = getenv("ASAN_OPTIONS");
	char *allowing = xasprintf("verify_asan_link_order=0:%s", options ? options : "");

	if (!preload)
		fail_now("Set CLOCK_SHIFT_LIBRARY, as meson test does.");
	set_clock(instant);
	setenv("TZ", "Pacific/Chatham", 1);
	setenv("ASAN_OPTIONS", allowing, 1);
	setenv("CLOCK_SHIFT_FILE", scratch_path("shift"), 1);
	setenv("LD_PRELOAD", preload, 1);
	rig_start();
	unsetenv("LD_PRELOAD");
	free(allowing);
}

static void set_up(void)
{
	start_at("2027-01-01T12:00:00Z");
	call("PUT", "/playlists/red", "{'items': [{'type': 'color', 'color': 'red'}]}");
	call("PUT", "/playlists/blue", "{'items': [{'type': 'color', 'color': 'blue'}]}");
	call("PUT", "/walls/w",
		"{'timezone': 'America/New_York', 'panels': [{'node': 'a', 'width': 32, 'height': 16}]}");
}

static void schedule(const char *name, const char *start, const char *end, const char *rest)
{
	char text[400];

	snprintf(text, sizeof text, "{'wall': 'w', 'start': '%s', 'end': '%s', %s}", start, end,
		rest);
	call("PUT", path_of("/schedules/%s", name), text);
}

static void assert_at(const char *at, const char *want)
{
	assert_json_has(call("GET", path_of("/walls/w/now?at=%s", at), NULL), want);
}

static void keeps_local_time_as_clocks_go_back(void **state)
{
	set_up();
	schedule("s", "2027-01-01T18:00", "2027-01-01T19:00",
		"'playlist': 'red', 'repeat': 'FREQ=DAILY'");
	assert_json_has(call("GET", "/walls/w/agenda?from=2027-11-06&to=2027-11-08", NULL),
		"{'items': [{'reason': 'dark', 'start': '2027-11-06T04:00:00Z'},"
		"{'schedule': 's', 'start': '2027-11-06T22:00:00Z'}, {'playlist': null},"
		"{'schedule': 's', 'start': '2027-11-07T23:00:00Z', 'local_end': '2027-11-07T19:00'},"
		"{'end': '2027-11-08T05:00:00Z'}]}");
	assert_json_has(call("GET", "/walls/w/now?at=2027-11-08T06:00:00+07:00", NULL),
		"{'playlist': 'red', 'at': '2027-11-07T23:00:00Z', 'index': 0, 'offset_ms': 0}");
	assert_int_equal(
		pixel_at(get_image("/walls/w/canvas.png?at=2027-11-07T23:00:00Z"), 0, 0), 0xff0000);
	assert_int_equal(
		pixel_at(get_image("/walls/w/canvas.png?at=2027-11-07T22:59:59Z"), 0, 0), 0);
}

static void runs_past_midnight(void **state)
{
	set_up();
	schedule("s", "2027-01-01T16:00", "2027-01-02T01:00",
		"'playlist': 'red', 'repeat': 'FREQ=DAILY'");
	assert_at("2027-06-01T15:59",
		"{'reason': 'dark', 'until': '2027-06-01T20:00:00Z', 'next': {'playlist': 'red'}}");
	assert_at("2027-06-01T16:00", "{'reason': 'schedule'}");
	assert_at("2027-06-02T00:30", "{'reason': 'schedule'}");
	assert_at("2027-06-02T01:00", "{'reason': 'dark'}");
}

static void starts_in_the_middle_of_a_night(void **state)
{
	set_up();
	schedule("sat", "2027-01-02T22:00", "2027-01-03T02:00",
		"'playlist': 'red', 'repeat': 'FREQ=WEEKLY'");
	schedule("sun", "2027-01-03T02:00", "2027-01-03T06:00",
		"'playlist': 'blue', 'repeat': 'FREQ=WEEKLY'");
	rig_stop(&rig.server, SIGTERM);
	start_at("2027-01-10T00:30:00-05:00");
	assert_int_equal(pixel_at(get_image("/walls/w/canvas.png"), 0, 0), 0xff0000);
	assert_json_has(call("GET", "/walls/w/now", NULL),
		"{'schedule': 'sat', 'until': '2027-01-10T07:00:00Z', 'next': {'schedule': 'sun'}}");
	set_clock("2027-01-10T01:59:58-05:00");
	await_color("/walls/w/canvas.png", 0x0000ff);
}

static void is_dim_from_the_first_frame(void **state)
{
	set_up();
	call("PATCH", "/walls/w", "{'default_playlist': 'red'}");
	schedule("dim", "2027-01-01T18:00", "2027-01-02T06:00",
		"'brightness': 20, 'repeat': 'FREQ=DAILY'");
	rig_stop(&rig.server, SIGTERM);
	start_at("2027-01-05T18:30:00-05:00");
	assert_json_has(call("GET", "/walls/w/now", NULL),
		"{'reason': 'default', 'brightness': 20, 'brightness_schedule': 'dim'}");
	rig_node("a", "hub75:32x16");

	uint32_t first;

	AWAIT((first = pixel_at(get_image("/nodes/a/snapshot.png"), 0, 0)) != 0);
	call("DELETE", "/schedules/dim", NULL);
	await_color("/nodes/a/snapshot.png", 0xff0000);
	call("PATCH", "/walls/w", "{'brightness': 20}");
	AWAIT(pixel_at(get_image("/nodes/a/snapshot.png"), 0, 0) != 0xff0000);
	assert_int_equal(pixel_at(get_image("/nodes/a/snapshot.png"), 0, 0), first);
}

static void follows_a_step_of_the_clock(void **state)
{
	uint32_t seen;

	set_up();
	schedule("missed", "2027-02-01", "2027-03-01", "'playlist': 'red'");
	schedule("june", "2027-06-01", "2027-07-01", "'playlist': 'blue'");
	await_color("/walls/w/canvas.png", 0);
	set_clock("2027-06-15T12:00:00Z");
	AWAIT((seen = pixel_at(get_image("/walls/w/canvas.png"), 0, 0)) != 0);
	assert_int_equal(seen, 0x0000ff);
	/* The record is of the frames that were sent, so it would show a replay. */
	await_json("/plays", "{'items': [{'schedule': 'june'}]}");
	set_clock("2027-02-15T12:00:00Z");
	await_color("/walls/w/canvas.png", 0xff0000);
}

static void switches_a_frozen_wall_off(void **state)
{
	set_up();
	schedule("rest", "2027-02-01", "2027-03-01", "'off': true");
	call("PATCH", "/walls/w", "{'default_playlist': 'red'}");
	call("PATCH", "/walls/w", "{'frozen': true}");
	rig_node("a", "hub75:32x16");
	await_color("/nodes/a/snapshot.png", 0xff0000);
	set_clock("2027-02-15T12:00:00Z");
	await_color("/nodes/a/snapshot.png", 0);
	assert_json_has(call("GET", "/walls/w/now", NULL),
		"{'brightness': 0, 'brightness_schedule': 'rest'}");
}

static void explains_who_won(void **state)
{
	set_up();
	schedule(
		"a", "2027-02-01T10:00", "2027-02-01T20:00", "'playlist': 'red', 'brightness': 70");
	schedule(
		"b", "2027-02-01T10:00", "2027-02-01T20:00", "'playlist': 'blue', 'brightness': 5");
	schedule("c", "2027-02-01T12:00", "2027-02-01T13:00", "'playlist': 'blue'");
	schedule("dim", "2027-02-01T14:00", "2027-02-01T20:00", "'brightness': 30");
	schedule("rest", "2027-02-01T09:00", "2027-02-01T11:00", "'off': true, 'priority': 1");
	assert_at("2027-02-01T10:30",
		"{'reason': 'off', 'playlist': null, 'brightness': 0,"
		"'beat': [{'schedule': 'a', 'by': 'rest', 'lost_on': 'priority'}, {}]}");
	assert_at("2027-02-01T11:30",
		"{'schedule': 'a', 'brightness': 70, 'beat': [{'schedule': 'b', 'lost_on': 'name'}]}");
	assert_at("2027-02-01T12:30",
		"{'schedule': 'c', 'brightness': 100, 'beat': [{'lost_on': 'start'}, {}]}");
	assert_at("2027-02-01T14:30", "{'schedule': 'a', 'brightness': 30, 'beat': [{}]}");
}

static void changes_one_occurrence(void **state)
{
	set_up();
	schedule("s", "2027-02-01T10:00", "2027-02-01T11:00",
		"'playlist': 'red', 'repeat': 'FREQ=DAILY;COUNT=3'");
	call("DELETE", "/schedules/s/occurrences/2027-02-01T10:00", NULL);
	call("PATCH", "/schedules/s/occurrences/2027-02-02T10:00", "{'playlist': 'blue'}");
	assert_int_equal(
		request("DELETE", "/schedules/s/occurrences/2027-02-02T10:00", NULL)->status, 404);
	assert_int_equal(
		request("PATCH", "/schedules/s/occurrences/2027-02-03T10:00", "{'playlist': 'x'}")
			->status,
		422);
	assert_json_has(call("GET", "/walls/w/occurrences?from=2027-02-01", NULL),
		"{'items': [{'schedule': 's', 'occurrence': '2027-02-03T10:00'},"
		"{'schedule': 's (2027-02-02T10:00)', 'playlist': 'blue', 'end': '2027-02-02T16:00:00Z'}]}");
}

static void keeps_its_place_through_edits(void **state)
{
	set_up();
	call("PUT", "/playlists/two",
		"{'items': [{'type': 'color', 'color': 'red', 'duration_ms': 3600000},"
		"{'type': 'color', 'color': 'blue', 'duration_ms': 3600000}]}");
	schedule("s", "2027-01-01T05:30", "2027-01-01T20:00",
		"'playlist': 'two', 'repeat': 'FREQ=DAILY'");
	assert_json_has(call("GET", "/walls/w/now", NULL), "{'index': 0}");
	call("POST", "/walls/w/jump", "{'index': 1}");
	call("PATCH", "/schedules/s", "{'start': '2027-01-01T04:45'}");
	assert_json_has(call("GET", "/walls/w/now", NULL), "{'index': 1}");
	assert_at("2027-01-02T04:45", "{'index': 0, 'offset_ms': 0}");
}

static void follows_the_sun(void **state)
{
	const char *night = "{'wall': 'w', 'playlist': 'red', 'start': '2027-01-01Tsunset-00:30',"
			    "'end': '2027-01-02Tsunrise', 'repeat': 'FREQ=DAILY'}";

	set_up();
	assert_contains(request("PUT", "/schedules/s", night)->detail, "needs a latitude");
	call("PATCH", "/walls/w", "{'latitude': 40.7128, 'longitude': -74.006}");
	call("PUT", "/schedules/s", night);
	assert_at("2027-12-21T16:00", "{'reason': 'dark'}");
	assert_at("2027-12-21T16:04", "{'reason': 'schedule'}");
	assert_at("2027-12-22T07:19", "{'reason': 'dark'}");
	assert_contains(
		request("PATCH", "/walls/w", "{'latitude': null, 'longitude': null}")->detail,
		"follows the sun");
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(keeps_local_time_as_clocks_go_back);
	TEST(runs_past_midnight);
	TEST(starts_in_the_middle_of_a_night);
	TEST(is_dim_from_the_first_frame);
	TEST(follows_a_step_of_the_clock);
	TEST(switches_a_frozen_wall_off);
	TEST(explains_who_won);
	TEST(changes_one_occurrence);
	TEST(keeps_its_place_through_edits);
	TEST(follows_the_sun);
	return tests_run();
}
