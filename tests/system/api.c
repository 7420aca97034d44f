/* The API's manners: errors, names, and what survives. */
#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tests/system/client.h"

#define WALL \
	"{'grid': {'columns': 2, 'rows': 1, 'panel_width': 64, 'panel_height': 32, 'nodes': ['a', 'b']}"

static void start_with_a_show(void)
{
	rig_start();
	upload_image("logo.png", kept(image_create(8, 8)));
	call("PUT", "/playlists/day", "{'items': [{'type': 'media', 'media': 'logo.png'}]}");
	call("PUT", "/walls/lobby", WALL ", 'default_playlist': 'day'}");
}

static json_t *whole_show(void)
{
	return json_pack("[OOO]", call("GET", "/walls", NULL), call("GET", "/playlists", NULL),
		call("GET", "/media", NULL));
}

static int count_files(void)
{
	DIR *listing = opendir(scratch_path("data/files"));
	int count = 0;

	assert_ok(listing, &(struct error){ .message = "no files directory" });
	for (struct dirent *entry; (entry = readdir(listing));)
		count += entry->d_name[0] != '.';
	closedir(listing);
	return count;
}

static void the_first_start_writes_secrets_for_their_owner_only(void **state)
{
	static const char *const names[] = { "lampwall.db", "lampwall.db-wal", "admin.token",
		"join.key", "server.key" };

	rig_start();
	for (size_t i = 0; i < ARRAY_LEN(names); i++) {
		struct stat status;

		assert_int_equal(stat(scratch_path("data/%s", names[i]), &status), 0);
		assert_int_equal(status.st_mode & 0777, 0600);
	}
}

static const struct refusal_row {
	const char *method, *path, *body;
	long status;
	const char *detail;
} refusals[] = {
	{ "PUT", "/walls/lobby", "{'fps': 60,\n}", 400, "not valid JSON at line 2" },
	{ "PUT", "/walls/lobby", "", 400, "The body is empty" },
	{ "PATCH", "/walls/lobby", "{'fps': 1, 'fps': 2}", 400, "duplicate object key" },
	{ "PATCH", "/walls/lobby", "[]", 422, "The body is []" },
	{ "PATCH", "/walls/lobby", "{'fps': 'fast'}", 422,
		"fps is \"fast\". Use a whole number from 1 to 240." },
	{ "PATCH", "/walls/lobby", "{'brightnes': 5}", 422, "brightnes is not a field of a wall" },
	{ "PATCH", "/walls/lobby", "{'brightnes': null}", 422,
		"brightnes is not a field of a wall" },
	{ "PATCH", "/walls/lobby", "{'timezone': 'Asia'}", 422,
		"timezone is \"Asia\". Use an IANA" },
	{ "PATCH", "/walls/lobby", "{'timezone': 'localtime'}", 422, "Use an IANA name" },
	{ "PATCH", "/walls/lobby", "{'timezone': 'right/UTC'}", 422, "Use an IANA name" },
	{ "PATCH", "/walls/lobby", "{'timezone': 'Asia//Bangkok'}", 422, "Use an IANA name" },
	{ "PATCH", "/walls/lobby", "{'timezone': 'Asia/../UTC'}", 422, "Use an IANA name" },
	{ "PATCH", "/walls/lobby", "{'default_playlist': 'x'}", 422, "no playlist of that name" },
	{ "PATCH", "/walls/lobby", "{'width': 100}", 422, "off the 100x32 canvas" },
	{ "PATCH", "/walls/lobby/panels/2", "{'x': 65}", 422, "off the 128x32 canvas" },
	{ "PATCH", "/walls/lobby/panels/3", "{}", 404, "has no panel 3" },
	{ "PATCH", "/walls/hall", "{}", 404, "There is no wall \"hall\"" },
	{ "PUT", "/walls/hall", WALL "}", 409, "already shows panel 1 of wall \"lobby\"" },
	{ "PUT", "/walls/a%2Fb", "{'width': 8, 'height': 8}", 422, "would read as a path" },
	{ "PUT", "/walls/a%00b", "{'width': 8, 'height': 8}", 400, "not UTF-8 text" },
	{ "PUT", "/playlists/day", "{'items': [{'type': 'media', 'media': 'x'}]}", 422,
		"items[0].media is \"x\"" },
	{ "PUT", "/media/logo.png", "Dear sir, this is a letter.", 415,
		"\"logo.png\" cannot be played" },
	{ "PUT", "/media/empty.png", "", 415, "empty" },
	{ "DELETE", "/media/logo.png", NULL, 409, "in use by playlist \"day\"" },
	{ "DELETE", "/playlists/day", NULL, 409, "in use by wall \"lobby\"" },
	{ "DELETE", "/nodes/z", NULL, 404, "There is no node \"z\"" },
	{ "POST", "/walls/lobby/jump", "{'index': 1}", 422, "index is 1, past the end" },
	{ "POST", "/walls/lobby", "{}", 405, "Use one of: GET, PUT, PATCH, DELETE." },
	{ "GET", "/wall", NULL, 404, "Nothing is at /api/v1/wall." },
	{ "GET", "/walls/hall/canvas.png", NULL, 404, "There is no wall \"hall\"" },
	{ "GET", "/playlists/day/frame.png", NULL, 422, "wall is missing" },
	{ "GET", "/playlists/day/frame.png?wall=lobby&t=1", NULL, 422, "t is not a parameter" },
	{ "GET", "/playlists/day/frame.png?wall=lobby&t_ms=1.5", NULL, 422, "t_ms is \"1.5\"" },
};

static void bad_requests_name_their_cause_and_change_nothing(void **state)
{
	start_with_a_show();

	json_t *before = whole_show();

	for (const struct refusal_row *row = refusals; row < refusals + ARRAY_LEN(refusals);
		row++) {
		const struct reply *reply = request(row->method, row->path, row->body);

		assert_contains(reply->detail, row->detail);
		assert_contains(reply->headers, "Content-Type: application/problem+json");
		assert_int_equal(reply->status, row->status);
		assert_int_equal(
			json_integer_value(json_object_get(reply->json, "status")), row->status);
	}

	json_t *after = whole_show();

	assert_true(json_equal(before, after));
	assert_int_equal(count_files(), 1);
	json_decref(before);
	json_decref(after);
}

static void a_body_past_the_limit_is_refused(void **state)
{
	struct bytes body = { xcalloc(5 << 20, 1), 5 << 20 };

	rig_start();
	assert_contains(request_bytes("PUT", "/playlists/big", body)->detail, "limit of 4 MiB");
	free((void *)body.data);
}

static void things_in_use_go_once_their_users_have(void **state)
{
	start_with_a_show();
	rig_node("a", "hub75:64x32");
	call("PUT", "/playlists/night", "{'items': [{'type': 'media', 'media': 'logo.png'}]}");
	assert_json_has(request("DELETE", "/media/logo.png", NULL)->json,
		"{'users': [{'kind': 'playlist', 'name': 'day'}, {'kind': 'playlist', 'name': 'night'}]}");
	assert_json_has(
		request("DELETE", "/nodes/a", NULL)->json, "{'users': [{'name': 'lobby'}]}");

	rig_stop(&rig.nodes[0], SIGTERM);
	call("DELETE", "/walls/lobby", NULL);
	call("DELETE", "/playlists/day", NULL);
	call("DELETE", "/playlists/night", NULL);
	call("DELETE", "/media/logo.png", NULL);
	call("DELETE", "/nodes/a", NULL);
	assert_json_has(call("GET", "/media", NULL), "{'items': []}");
	assert_json_has(call("GET", "/nodes", NULL), "{'items': []}");
	assert_int_equal(count_files(), 0);
}

static void a_file_lasts_as_long_as_any_name_for_it(void **state)
{
	struct image *picture = kept(image_create(8, 8));

	rig_start();
	upload_image("one", picture);
	upload_image("two", picture);
	call("DELETE", "/media/one", NULL);
	assert_int_equal(count_files(), 1);
	assert_json_has(upload_image("two", kept(image_create(9, 7))), "{'width': 9, 'height': 7}");
	assert_int_equal(count_files(), 1);
}

static void names_are_text_in_any_script(void **state)
{
	static const char *const names[] = { "ป้าย หน้าร้าน", "تابلو", "x'); DROP TABLE walls;--",
		"100%+<b>" };

	rig_start();
	for (size_t i = 0; i < ARRAY_LEN(names); i++) {
		const char *path = path_of("/walls/%s", names[i]);

		assert_int_equal(request("PUT", path, "{'width': 8, 'height': 8}")->status, 201);

		const struct reply *got = request("GET", path, NULL);

		assert_string_equal(
			json_string_value(json_object_get(got->json, "name")), names[i]);
		assert_int_equal(request_bytes("PUT", path, got->body)->status, 200);
		call("PUT", "/playlists/p", "{'items': []}");
		assert_int_equal(
			get_image(path_of("/playlists/p/frame.png?wall=%s", names[i]))->width, 8);
	}
}

static void panels_have_calls_of_their_own(void **state)
{
	start_with_a_show();
	assert_json_has(call("PATCH", "/walls/lobby/panels/2", "{'rotation': 180}"),
		"{'number': 2, 'node': 'b', 'x': 64, 'rotation': 180}");
	assert_int_equal(
		request("PUT", "/walls/lobby/panels/7", "{'width': 8, 'height': 8}")->status, 201);
	assert_json_has(call("PUT", "/walls/lobby/panels/2", "{'width': 4, 'height': 4}"),
		"{'number': 2, 'node': null, 'x': 0, 'rotation': 0}");
	call("DELETE", "/walls/lobby/panels/1", NULL);
	assert_json_has(call("GET", "/walls/lobby/panels", NULL),
		"{'items': [{'number': 2}, {'number': 7}]}");
	assert_json_has(call("GET", "/walls/lobby/panels/7", NULL), "{'width': 8}");
}

static void what_was_acknowledged_survives_a_kill(void **state)
{
	start_with_a_show();
	call("PATCH", "/walls/lobby", "{'brightness': 7}");

	json_t *before = whole_show();

	rig_stop(&rig.server, SIGKILL);
	scratch_file("data/files/upload-halfway", "half", 4);
	rig_start();

	json_t *after = whole_show();

	assert_true(json_equal(before, after));
	assert_int_equal(count_files(), 1);
	json_decref(before);
	json_decref(after);
}

static void expect_exit(int status, const char *complaint, const char *const *words)
{
	struct child *child = &rig.nodes[0];

	rig.node_count = 1;
	child_start(child, "LAMPWALL_SERVER", words);
	assert_int_equal(child_finish(child, 0), status);
	assert_contains(child_output(child), complaint);
}

#define EXPECT_EXIT(status, complaint, ...) \
	expect_exit(status, complaint, (const char *const[]){ __VA_ARGS__, NULL })

static void a_start_that_cannot_work_says_why(void **state)
{
	const char *other = scratch_path("other"), *any = "127.0.0.1:0";

	rig_start();
	EXPECT_EXIT(0, "--link tcp://HOST:PORT", "--help");
	EXPECT_EXIT(0, "lampwall-server " LAMPWALL_VERSION, "--version");
	EXPECT_EXIT(2, "--data is missing", "--http", any);
	EXPECT_EXIT(2, "There is no flag \"--dta\"", "--dta", other);
	EXPECT_EXIT(1, "Write it as ADDRESS:PORT", "--data", other, "--http", "8080");
	EXPECT_EXIT(1, "give --http another", "--data", other, "--http", rig.http);
	EXPECT_EXIT(1, "give --link another", "--data", other, "--http", any, "--link", rig.link);
	EXPECT_EXIT(1, "up to 65535", "--data", other, "--http", any, "--link",
		"tcp://127.0.0.1:99999");
	EXPECT_EXIT(1, "Another server is using", "--data", scratch_path("data"), "--http", any);
	EXPECT_EXIT(1, "is a file. Name a directory", "--data", rig.join_key, "--http", any);
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(the_first_start_writes_secrets_for_their_owner_only);
	TEST(bad_requests_name_their_cause_and_change_nothing);
	TEST(a_body_past_the_limit_is_refused);
	TEST(things_in_use_go_once_their_users_have);
	TEST(a_file_lasts_as_long_as_any_name_for_it);
	TEST(names_are_text_in_any_script);
	TEST(panels_have_calls_of_their_own);
	TEST(what_was_acknowledged_survives_a_kill);
	TEST(a_start_that_cannot_work_says_why);
	return tests_run();
}
