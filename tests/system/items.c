/* Variables, previews and failing items, on a real server. */
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "tests/system/client.h"

#define CANVAS "/walls/lobby/canvas.png"
#define AN_HOUR "'duration_ms': 3600000"

static void play(const char *playlist)
{
	call("PUT", "/playlists/day", playlist);
	call("PUT", "/walls/lobby",
		"{'width': 128, 'height': 16, 'grid': {'columns': 1, 'rows': 1},"
		" 'timezone': 'Asia/Bangkok', 'default_playlist': 'day'}");
}

static const struct image *picture_of(const char *words)
{
	char body[200];

	snprintf(body, sizeof body, "{'items': [{'type': 'text', 'text': '%s'}]}", words);
	call("PUT", "/playlists/model", body);
	return get_image("/playlists/model/frame.png?wall=lobby");
}

static void a_variable_changes_the_words_but_not_the_run(void **state)
{
	rig_start();
	play("{'items': [{'type': 'text', 'text': 'No. {{queue|-}}', " AN_HOUR "}]}");
	await_image(CANVAS, picture_of("No. -"), 0);
	assert_int_equal(request("PUT", "/variables/queue", "{'value': '42'}")->status, 201);
	await_image(CANVAS, picture_of("No. 42"), 0);
	rig_stop(&rig.server, SIGKILL);
	rig_start();
	await_image(CANVAS, picture_of("No. 42"), 0);

	int64_t offset_ms = get_number("/walls/lobby/now", "offset_ms");

	call("PUT", "/variables/queue", "{'value': '<b>๔๓'}");
	assert_true(get_number("/walls/lobby/now", "offset_ms") >= offset_ms);
	await_image(CANVAS, picture_of("No. <b>๔๓"), 0);
	call("DELETE", "/variables/queue", NULL);
	await_image(CANVAS, picture_of("No. -"), 0);
}

static void a_variable_expires_by_itself(void **state)
{
	rig_start();
	play("{'items': [{'type': 'text', 'text': '{{queue|closed}}', " AN_HOUR "}]}");

	const struct image *closed = picture_of("closed"), *open = picture_of("7");

	call("PUT", "/variables/queue", "{'value': '7', " AN_HOUR "}");
	await_image(CANVAS, open, 0);

	json_t *stored = call("PUT", "/variables/queue", "{'value': '7', 'duration_ms': 300}");

	assert_true(json_is_string(json_object_get(stored, "expires")));
	await_image(CANVAS, closed, 0);
	assert_contains(request("PUT", "/variables/queue",
				"{'value': '', 'duration_ms': 1, 'expires': '2030-01-01T00:00Z'}")
				->detail,
		"Keep one");
}

static void a_preview_takes_an_instant_and_saves_nothing(void **state)
{
	rig_start();
	play("{'items': [{'type': 'clock'}]}");
	assert_images_equal(
		get_image("/playlists/day/frame.png?wall=lobby&at=2027-03-28T01:30:00Z&t_ms=60000"),
		picture_of("08:31"));

	const struct reply *stored =
		request("GET", "/playlists/day/frame.png?wall=lobby&at=2027-03-28T01:30:00Z", NULL);
	const struct reply *unsaved =
		request("POST", "/walls/lobby/preview.png?at=2027-03-28T01:30:00Z",
			"{'items': [{'type': 'playlist', 'playlist': 'day'}]}");

	assert_int_equal(unsaved->body.size, stored->body.size);
	assert_memory_equal(unsaved->body.data, stored->body.data, stored->body.size);
	assert_json_has(
		call("GET", "/playlists", NULL), "{'items': [{'name': 'day'}, {'name': 'model'}]}");
	assert_contains(
		request("POST", "/walls/lobby/preview.png",
			"{'name': 'day', 'items': [{'type': 'playlist', 'playlist': 'day'}]}")
			->detail,
		"cannot contain itself");
	assert_contains(request("GET", "/playlists/day/frame.png?wall=lobby&at=noon", NULL)->detail,
		"at is \"noon\"");
}

static void a_preview_needs_no_wall(void **state)
{
	const char *clock = "{'items': [{'type': 'clock'}]}";

	rig_start();

	struct bytes drawn = request("POST",
		"/preview.png?width=64&height=16&timezone=Asia/Bangkok&at=2027-03-28T01:30:00Z",
		clock)
				     ->body;

	call("PUT", "/walls/small",
		"{'timezone': 'Asia/Bangkok', 'panels': [{'width': 64, 'height': 16}]}");

	struct bytes on_wall =
		request("POST", "/walls/small/preview.png?at=2027-03-28T01:30:00Z", clock)->body;

	assert_int_equal(drawn.size, on_wall.size);
	assert_memory_equal(drawn.data, on_wall.data, drawn.size);
	assert_int_equal(request("POST", "/preview.png?width=4096&height=1", clock)->status, 200);
	assert_contains(request("POST", "/preview.png?width=0", clock)->detail, "width is");
	assert_contains(request("POST", "/preview.png?timezone=Mars", clock)->detail, "Mars");
}

static void a_picture_that_has_gone_is_skipped_and_reported(void **state)
{
	uint64_t seed = 1;

	rig_start();

	json_t *media = upload_image("logo.png", kept(seeded_image(&seed, 128, 16)));

	assert_int_equal(unlink(scratch_path("data/files/%s",
				 json_string_value(json_object_get(media, "sha256")))),
		0);
	play("{'items': [{'type': 'zones', 'zones': [{'items': ["
	     "{'type': 'media', 'media': 'logo.png', " AN_HOUR "},"
	     "{'type': 'color', 'color': 'blue', " AN_HOUR "}]}]}]}");
	await_color(CANVAS, 0x0000ff);
	await_json("/failures",
		"{'items': [{'playlist': 'day', 'item': 'items[0].zones[0].items[0]', 'skipped': true}]}");

	const struct image *mended = kept(seeded_image(&seed, 128, 16));

	upload_image("logo.png", mended);
	await_json("/failures", "{'items': []}");
	await_color(CANVAS, 0x0000ff);
	call("POST", "/walls/lobby/jump", "{'index': 0}");
	await_image(CANVAS, mended, 0);
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(a_variable_changes_the_words_but_not_the_run);
	TEST(a_variable_expires_by_itself);
	TEST(a_preview_takes_an_instant_and_saves_nothing);
	TEST(a_preview_needs_no_wall);
	TEST(a_picture_that_has_gone_is_skipped_and_reported);
	return tests_run();
}
