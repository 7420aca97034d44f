/* Alerts, from the request to the light of a simulated board. */
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "tests/system/client.h"

#define CANVAS "/walls/lobby/canvas.png"
#define LIGHT "/nodes/a/snapshot.png"
#define RED "'type': 'color', 'color': 'red'"
#define GREEN "'type': 'color', 'color': 'lime'"

static void start_blue(void)
{
	rig_start();
	call("PUT", "/playlists/day", "{'items': [{'type': 'color', 'color': 'blue'}]}");
	call("PUT", "/walls/lobby",
		"{'default_playlist': 'day', 'panels': [{'node': 'a', 'width': 64, 'height': 32}]}");
	await_color(CANVAS, 0x0000ff);
}

static const struct image *halves(struct rgb top, struct rgb bottom)
{
	struct image *image = kept(image_create(64, 32));
	struct image band = image_view(image, (struct rect){ 0, 16, 64, 16 });

	image_fill(image, top);
	image_fill(&band, bottom);
	return image;
}

static void text_looks_as_it_does_in_a_playlist(void **state)
{
	start_blue();
	call("PUT", "/playlists/same",
		"{'items': [{'type': 'text', 'text': 'ปิด', 'color': 'red'}]}");
	assert_int_equal(
		request("POST", "/walls/lobby/alerts", "{'text': 'ปิด', 'color': 'red'}")->status,
		201);
	assert_images_equal(get_image(CANVAS), get_image("/playlists/same/frame.png?wall=lobby"));
	assert_json_has(call("GET", "/walls/lobby/now", NULL),
		"{'reason': 'alert', 'alert': {'item': {'text': 'ปิด'}, 'remaining_ms': null}}");
	call("DELETE", "/walls/lobby/alerts", NULL);
	await_color(CANVAS, 0x0000ff);
	assert_json_has(
		call("GET", "/walls/lobby/now", NULL), "{'reason': 'default', 'alert': null}");
}

static void alerts_take_turns_and_end_by_themselves(void **state)
{
	start_blue();
	call("PUT", "/playlists/warning", "{'items': [{" GREEN "}]}");
	call("PUT", "/alerts/low", "{'playlist': 'warning'}");
	await_color(CANVAS, 0x00ff00);
	call("POST", "/alerts", "{'name': 'high', 'priority': 5, " RED "}");
	call("POST", "/alerts", "{'name': 'brief', 'text': 'Hi', 'duration_ms': 200}");
	await_color(CANVAS, 0xff0000);
	assert_json_has(call("GET", "/walls/lobby/alerts", NULL),
		"{'items': [{'name': 'high', 'walls': {'lobby': {'state': 'showing'}}},"
		" {'name': 'low'}, {'walls': {'lobby': {'state': 'waiting', 'remaining_ms': 200}}}]}");
	call("DELETE", "/alerts/high", NULL);
	await_color(CANVAS, 0x00ff00);
	assert_int_equal(request("DELETE", "/playlists/warning", NULL)->status, 409);
	call("DELETE", "/alerts/low", NULL);
	await_json("/alerts", "{'items': []}");
	await_color(CANVAS, 0x0000ff);
	assert_int_equal(request("GET", "/alerts/brief", NULL)->status, 404);
}

static void an_alert_that_is_over_keeps_nothing_in_use(void **state)
{
	start_blue();
	call("POST", "/walls/lobby/alerts", "{'playlist': 'day', 'duration_ms': 1}");
	await_json("/alerts", "{'items': []}");
	call("DELETE", "/walls/lobby", NULL);
	call("DELETE", "/playlists/day", NULL);
	assert_contains(request("POST", "/alerts", "{'text': 'Hi'}")->detail, "no wall");
}

static void a_frozen_wall_returns_to_its_held_picture(void **state)
{
	start_blue();
	call("PATCH", "/walls/lobby", "{'frozen': true}");
	get_image(CANVAS);
	call("PUT", "/playlists/day", "{'items': [{" GREEN "}]}");
	call("POST", "/alerts", "{" RED "}");
	await_color(CANVAS, 0xff0000);
	call("POST", "/alerts", "{" RED ", 'position': 'bottom', 'replace': true}");
	await_image(CANVAS, halves((struct rgb){ .b = 255 }, (struct rgb){ .r = 255 }), 0);
	call("DELETE", "/alerts", NULL);
	await_color(CANVAS, 0x0000ff);
}

static void a_band_wakes_a_dark_wall_and_survives_a_crash(void **state)
{
	const struct image *want = halves((struct rgb){ 0 }, (struct rgb){ .r = 255 });

	start_blue();
	call("PATCH", "/walls/lobby", "{'brightness': 0}");
	call("PUT", "/alerts/fire", "{" RED ", 'position': 'bottom'}");
	rig_stop(&rig.server, SIGKILL);
	rig_start();
	rig_node("a", "hub75:64x32");
	await_image(LIGHT, want, BOARD_TOLERANCE);
	call("DELETE", "/alerts/fire", NULL);
	await_color(LIGHT, 0);
}

static void what_get_gives_can_be_put_back(void **state)
{
	start_blue();
	call("PUT", "/alerts/fire", "{" RED ", 'priority': 3}");
	assert_json_has(
		request_bytes("PUT", "/alerts/fire", request("GET", "/alerts/fire", NULL)->body)
			->json,
		"{'priority': 3, 'item': {'color': 'red'}}");
}

static const struct refusal {
	const char *name, *body, *detail;
} refusals[] = {
	{ "nothing to show", "{'duration_ms': 5}", "text is missing" },
	{ "two things to show", "{'text': 'a', 'playlist': 'day'}", "Remove one" },
	{ "an unknown playlist", "{'playlist': 'night'}", "playlist is \"night\"" },
	{ "a wrong colour", "{'text': 'a', 'color': 'rad'}", "color is \"rad\"" },
	{ "an unknown field", "{'text': 'a', 'prio': 1}", "prio is not a field" },
	{ "text under another name", "{'message': 'a'}", "message is not a field of a text item" },
	{ "another wall", "{'text': 'a', 'wall': 'hall'}", "The path names \"lobby\"" },
	{ "a height without a band", "{'text': 'a', 'height': 8}", "only a band" },
	{ "a list", "[]", "curly brackets" },
};

static void check_refusal(void **state)
{
	const struct refusal *row = *state;

	start_blue();

	const struct reply *reply = request("POST", "/walls/lobby/alerts", row->body);

	assert_int_equal(reply->status, 422);
	assert_contains(reply->detail, row->detail);
	assert_json_has(call("GET", "/alerts", NULL), "{'items': []}");
}

static void an_item_that_fails_is_listed_and_logged_once(void **state)
{
	start_blue();

	json_t *media = upload_image("gone", halves((struct rgb){ .r = 255 }, (struct rgb){ 0 }));

	assert_int_equal(unlink(scratch_path("data/files/%s",
				 json_string_value(json_object_get(media, "sha256")))),
		0);
	call("PUT", "/alerts/sale", "{'item': {'type': 'media', 'media': 'gone'}}");
	await_json("/failures",
		"{'items': [{'kind': 'alert', 'playlist': 'sale', 'item': 'item', 'skipped': true}]}");
	await_color(CANVAS, 0);
	call("PATCH", "/walls/lobby", "{'brightness': 50}");
	await_color(CANVAS, 0);
	assert_json_has(call("GET", "/failures", NULL), "{'items': [{'count': 1}]}");

	const char *line = strstr(child_output(&rig.server), "Skipping item of alert \"sale\"");

	assert_non_null(line);
	assert_null(strstr(line + 1, "Skipping"));
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(text_looks_as_it_does_in_a_playlist);
	TEST(alerts_take_turns_and_end_by_themselves);
	TEST(an_alert_that_is_over_keeps_nothing_in_use);
	TEST(a_frozen_wall_returns_to_its_held_picture);
	TEST(a_band_wakes_a_dark_wall_and_survives_a_crash);
	TEST(what_get_gives_can_be_put_back);
	TEST_ROWS(check_refusal, refusals);
	TEST(an_item_that_fails_is_listed_and_logged_once);
	return tests_run();
}
