/* Old names of time zones, and zones that go missing. The server has a database of its own. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/folder.h"
#include "tests/system/client.h"

#define CLOCK "{'type': 'clock', 'font': '5x7'}"
#define MORNINGS \
	"'playlist': 'open', 'start': '2027-03-01T09:00', 'end': '2027-03-01T10:00', " \
	"'repeat': 'FREQ=DAILY'"

/* As on Debian 13, the old names have no files. */
static void start(void)
{
	scratch_run("mkdir zones && to=$PWD/zones && cd /usr/share/zoneinfo && cp -L --parents "
		    "tzdata.zi zone.tab Asia/Kolkata Asia/Ho_Chi_Minh Europe/Kyiv America/New_York "
		    "\"$to\"");
	setenv("TZDIR", scratch_path("zones"), 1);
	rig_start();
	call("PUT", "/playlists/open", "{'items': [" CLOCK "]}");
}

static const struct alias {
	const char *name, *current, *nine_o_clock;
} aliases[] = {
	{ "Asia/Calcutta", "Asia/Kolkata", "2027-03-02T03:30:00Z" },
	{ "Asia/Saigon", "Asia/Ho_Chi_Minh", "2027-03-02T02:00:00Z" },
	{ "Europe/Kiev", "Europe/Kyiv", "2027-03-02T07:00:00Z" },
	{ "US/Eastern", "America/New_York", "2027-03-02T14:00:00Z" },
};

static json_t *listed(const char *name)
{
	json_t *timezones = json_object_get(call("GET", "/timezones", NULL), "items"), *tz;
	size_t i;

	json_array_foreach(timezones, i, tz)
		if (strcmp(json_string_value(json_object_get(tz, "name")), name) == 0)
			return tz;
	return NULL;
}

static void assert_runs_at(const char *wall, const char *start)
{
	assert_json_has(
		call("GET", text_of("/walls/%s/occurrences?from=2027-03-02&to=2027-03-03", wall),
			NULL),
		text_of("{'items': [{'start': '%s'}]}", start));
}

static void an_old_name_keeps_its_time(void **state)
{
	const struct alias *row = *state;
	const char *calendar =
		text_of("BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\nUID:a\r\nSUMMARY:open\r\n"
			"DTSTART;TZID=%s:20270302T090000\r\nDURATION:PT1H\r\n"
			"END:VEVENT\r\nEND:VCALENDAR\r\n",
			row->name);

	start();
	call("PUT", "/walls/w", text_of("{'width': 64, 'height': 8, 'timezone': '%s'}", row->name));
	call("PUT", "/schedules/s", "{'wall': 'w', " MORNINGS "}");
	assert_runs_at("w", row->nine_o_clock);

	call("PUT", "/walls/utc", "{'width': 64, 'height': 8}");
	assert_int_equal(request_bytes("POST", "/schedules/import?wall=utc",
				 (struct bytes){ (const uint8_t *)calendar, strlen(calendar) })
				 ->status,
		200);
	assert_runs_at("utc", row->nine_o_clock);

	char *current = json_dumps(listed(row->current), 0);

	assert_null(listed(row->name));
	assert_non_null(current);
	assert_contains(current, row->name);
	free(current);
}

/* tzdata links Iceland to Abidjan, whose clocks agree, and Bratislava to Prague. */
static void a_place_is_not_taken_for_another(void **state)
{
	start();
	assert_json_has(listed("Atlantic/Reykjavik"), "{'aliases': ['Iceland']}");
	assert_non_null(listed("Europe/Bratislava"));
	assert_non_null(listed("UTC"));
}

static void lose(const char *tz)
{
	rig_stop(&rig.server, SIGTERM);
	scratch_run(text_of("echo damaged >zones/%s", tz));
	rig_start();
}

static void a_wall_without_its_tz_says_so_and_shows_no_time(void **state)
{
	static const char *const timed[][2] = { { "GET", "/walls/w/agenda" },
		{ "GET", "/walls/w/occurrences" }, { "GET", "/walls/w/schedules.ics" },
		{ "GET", "/walls/w/now" }, { "GET", "/walls/w/canvas.png?at=2027-03-02T09:30" },
		{ "POST", "/schedules/import?wall=w" },
		{ "DELETE", "/schedules/s/occurrences/2027-03-02T09:00" } };

	start();
	call("PUT", "/walls/w", "{'width': 64, 'height': 8, 'timezone': 'Asia/Kolkata'}");
	call("PUT", "/schedules/s", "{'wall': 'w', " MORNINGS "}");
	call("PUT", "/playlists/dashes",
		"{'items': [{'type': 'text', 'text': '--:--', 'font': '5x7'}]}");
	assert_json_has(call("GET", "/warnings", NULL), "{'items': []}");
	lose("Asia/Kolkata");

	child_await_output(&rig.server, "\"Asia/Kolkata\" cannot be loaded");
	assert_json_has(
		call("GET", "/warnings", NULL), "{'items': [{'kind': 'wall', 'name': 'w'}]}");
	assert_contains((const char *)request("GET", "/metrics", NULL)->body.data,
		"\nlampwall_warnings 1\n");
	for (int hour = 3; hour <= 9; hour += 6) /* when it is due there, and in UTC */
		await_color(text_of("/walls/w/canvas.png?at=2027-03-02T%02d:45:00Z", hour), 0);
	assert_images_equal(get_image("/playlists/open/frame.png?wall=w"),
		get_image("/playlists/dashes/frame.png?wall=w"));
	for (size_t i = 0; i < ARRAY_LEN(timed); i++) {
		const struct reply *reply = request(timed[i][0], timed[i][1], NULL);

		assert_int_equal(reply->status, 503);
		assert_contains(reply->detail, "\"Asia/Kolkata\" cannot be loaded");
	}

	call("PATCH", "/walls/w", "{'blackout': true}");
	call("PATCH", "/walls/w", "{'timezone': 'Europe/Kyiv'}");
	assert_json_has(call("GET", "/warnings", NULL), "{'items': []}");
	assert_runs_at("w", "2027-03-02T07:00:00Z");
}

static void a_schedule_without_its_tz_stands_aside(void **state)
{
	start();
	call("PUT", "/walls/w", "{'width': 64, 'height': 8}");
	call("PUT", "/schedules/here", "{'wall': 'w', " MORNINGS "}");
	call("PUT", "/schedules/away", "{'wall': 'w', 'timezone': 'Europe/Kiev', " MORNINGS "}");
	lose("Europe/Kyiv");
	assert_json_has(call("GET", "/warnings", NULL),
		"{'items': [{'kind': 'schedule', 'name': 'away'}]}");
	assert_runs_at("w", "2027-03-02T09:00:00Z");
	assert_int_equal(
		request("PATCH", "/schedules/here", "{'timezone': 'Europe/Kiev'}")->status, 422);
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST_ROWS(an_old_name_keeps_its_time, aliases);
	TEST(a_place_is_not_taken_for_another);
	TEST(a_wall_without_its_tz_says_so_and_shows_no_time);
	TEST(a_schedule_without_its_tz_stands_aside);
	return tests_run();
}
