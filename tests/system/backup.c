/* Backup and restore through real servers. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/support/folder.h"
#include "tests/system/wire.h"

#define BOARD "hub75:64x32"
#define FROM_OUR_PAGE "X-Requested-With: lampwall"

static const char *const collections[] = { "/walls", "/playlists", "/media", "/fonts", "/variables",
	"/schedules" };

static const struct image *logo;

static void start_with_a_show(void)
{
	uint64_t seed = 9;

	rig_start();
	logo = kept(seeded_image(&seed, 64, 32));
	upload_image("โลโก้.png", logo);
	call("PUT", "/fonts/mine", "{'copy': '5x7'}");
	call("PUT", "/variables/gate", "{'value': 'B7'}");
	call("PUT", "/playlists/day", "{'items': [{'type': 'media', 'media': 'โลโก้.png'}]}");
	call("PUT", "/playlists/sign",
		"{'items': [{'type': 'text', 'text': '{{gate}}', 'font': 'mine'}]}");
	call("PUT", "/walls/lobby",
		"{'default_playlist': 'day', 'grid': {'columns': 1, 'rows': 1, 'panel_width': 64,"
		" 'panel_height': 32, 'nodes': ['a']}}");
	call("PUT", "/schedules/once",
		"{'wall': 'lobby', 'playlist': 'sign', 'start': '2020-01-01T09:00',"
		" 'end': '2020-01-01T10:00'}");
}

static const char *whole_show(void)
{
	const char *text = "";
	char digest[DIGEST_SIZE];

	for (size_t i = 0; i < ARRAY_LEN(collections); i++)
		text = text_of("%s%s %s\n", text, collections[i],
			digest_of(request("GET", collections[i], NULL)->body, digest));
	return text;
}

static const char *join_key(void)
{
	return json_string_value(json_object_get(call("GET", "/join", NULL), "key"));
}

static size_t count(const char *path)
{
	return json_array_size(json_object_get(call("GET", path, NULL), "items"));
}

static struct bytes back_up(void)
{
	const struct reply *reply = request("GET", "/backup", NULL);

	assert_int_equal(reply->status, 200);
	assert_contains(reply_header(reply, "Content-Disposition"), "filename=\"lampwall-20");
	return reply->body;
}

static json_t *restore(const char *path, struct bytes archive)
{
	const struct reply *reply = request_bytes("POST", path, archive);

	if (reply->status != 200)
		fail_now("%ld: %s", reply->status, reply->detail);
	return reply->json;
}

/* At the same address, with nothing of the first but what a restore brings. */
static void move_to_another_machine(void)
{
	rig_stop(&rig.server, SIGTERM);
	scratch_run("rm -r data");
	rig_start();
}

static void another_machine_gives_the_same_wall(void **state)
{
	start_with_a_show();
	rig_node("a", BOARD);
	AWAIT(count("/plays") > 0);

	const struct image *sign = get_image("/playlists/sign/frame.png?wall=lobby&t_ms=900");
	const char *show = whole_show(), *key = join_key();
	struct bytes archive = back_up();

	/* The node must be sent the logo anew. */
	call("PATCH", "/walls/lobby", "{'default_playlist': null}");
	await_color("/nodes/a/snapshot.png", 0);
	move_to_another_machine();
	call("PUT", "/fonts/stray", "{'height': 8}");

	json_t *answer = restore("/restore", archive);

	assert_true(
		json_integer_value(json_object_get(json_object_get(answer, "restored"), "plays")));
	assert_json_has(answer,
		"{'restored': {'nodes': 1, 'media': 1, 'fonts': 1, 'variables': 1, 'playlists': 2,"
		" 'walls': 1, 'schedules': 1, 'users': 0}, 'join_key_changed': true}");
	assert_json_has(call("GET", "/changes?limit=1", NULL),
		"{'items': [{'action': 'restored', 'kind': 'backup'}]}");
	assert_true(count("/plays?playlist=day") > 0);
	for (int starts = 0; starts < 2; starts++) {
		assert_string_equal(whole_show(), show);
		assert_string_equal(join_key(), key);
		assert_int_equal(folder_count(scratch_path("data/files")), 2);
		assert_images_equal(
			get_image("/playlists/sign/frame.png?wall=lobby&t_ms=900"), sign);
		await_json("/nodes/a", "{'online': true}");
		await_image("/nodes/a/snapshot.png", logo, BOARD_TOLERANCE);
		rig_node(text_of("new%d", starts), BOARD);
		rig_stop(&rig.server, SIGKILL);
		rig_start();
	}
}

static void a_copy_for_another_site_keeps_that_sites_nodes(void **state)
{
	start_with_a_show();
	rig_stop(rig_node("a", BOARD), SIGTERM);

	struct bytes archive = back_up();

	move_to_another_machine();
	rig_launch_node("a", "other-a", BOARD);
	await_json("/nodes/a", "{'online': true}");
	assert_contains(request_bytes("POST", "/restore?keep=all", archive)->detail, "Use nodes");
	assert_json_has(restore("/restore?keep=nodes", archive),
		"{'restored': {'nodes': 0, 'walls': 1}, 'join_key_changed': false}");
	await_image("/nodes/a/snapshot.png", logo, BOARD_TOLERANCE);
}

static const struct reply *sign_in(const char *name, const char *password)
{
	return request_with(FROM_OUR_PAGE, "POST", "/session",
		text_of("{'name': '%s', 'password': '%s'}", name, password));
}

static void a_node_revoked_since_stays_out(void **state)
{
	rig_start();
	rig_node("a", BOARD);

	struct bytes archive = back_up();

	call("POST", "/nodes/a/revoke", NULL);

	const char *key = join_key();

	assert_json_has(restore("/restore", archive), "{'join_key_changed': false}");
	assert_json_has(call("GET", "/nodes/a", NULL), "{'revoked': true}");
	rig_stop(&rig.server, SIGKILL);
	rig_start();
	assert_json_has(call("GET", "/nodes/a", NULL), "{'revoked': true, 'online': false}");
	assert_string_equal(join_key(), key);
}

static void accounts_come_back_and_the_caller_stays_signed_in(void **state)
{
	rig_start();
	call("PUT", "/users/boss", "{'role': 'viewer', 'password': 'long forgotten'}");

	json_t *till = json_object_get(call("PUT", "/tokens/till", "{'role': 'editor'}"), "token");
	const char *old_admin = text_of("Authorization: Bearer %s", rig.token);
	struct bytes archive = back_up();

	move_to_another_machine();
	call("PUT", "/tokens/stray", "{'role': 'admin'}");
	call("PUT", "/users/boss", "{'role': 'admin', 'password': 'a new password'}");

	const char *cookie = reply_header(sign_in("boss", "a new password"), "Set-Cookie");
	const char *boss =
		text_of("Cookie: %.*s\n" FROM_OUR_PAGE, (int)strcspn(cookie, ";"), cookie);

	assert_int_equal(fetch("POST", "/api/v1/restore", boss, archive)->status, 200);
	assert_json_has(request_with(boss, "GET", "/session", NULL)->json, "{'role': 'admin'}");
	assert_json_has(request_with(text_of("Authorization: Bearer %s", json_string_value(till)),
				"GET", "/session", NULL)
				->json,
		"{'name': 'till'}");
	assert_int_equal(request("GET", "/tokens/stray", NULL)->status, 404);
	assert_int_equal(request_with(old_admin, "GET", "/walls", NULL)->status, 401);
}

static void going_back_keeps_what_has_played_since_and_counts_nothing_twice(void **state)
{
	start_with_a_show();
	AWAIT(count("/plays?playlist=day") > 0);

	struct bytes archive = back_up();

	call("PATCH", "/walls/lobby", "{'default_playlist': 'sign'}");
	AWAIT(count("/plays?playlist=sign") > 0);

	size_t changes = count("/changes");

	assert_json_has(restore("/restore", archive),
		"{'restored': {'plays': 0}, 'join_key_changed': false}");
	await_json("/walls/lobby/now", "{'playlist': 'day'}");
	assert_true(count("/plays?playlist=sign") > 0);
	/* The wall, and the restore itself. */
	assert_int_equal(count("/changes"), changes + 2);
}

static void tar_unpacks_it_into_a_data_directory(void **state)
{
	start_with_a_show();

	const char *show = whole_show();
	struct bytes archive = back_up();

	scratch_file("backup.tar", archive.data, archive.size);
	rig_stop(&rig.server, SIGTERM);
	scratch_run(
		"rm -r data; mkdir data; cd data; tar xf ../backup.tar; sha256sum -c SHA256SUMS");
	rig_start();
	assert_string_equal(whole_show(), show);
}

static void a_slow_download_is_of_one_moment(void **state)
{
	uint64_t seed = 2;
	struct bytes archive;
	char first;

	start_with_a_show();
	/* More than the sockets hold, and ahead of the font in the archive. */
	upload_image("large.png", kept(seeded_image(&seed, 1800, 1800)));

	const char *show = whole_show();
	int wire = wire_begin("GET", "/backup", (struct bytes){ 0 }, 0);

	assert_int_equal(recv(wire, &first, 1, MSG_PEEK), 1);
	call("DELETE", "/schedules/once", NULL);
	call("DELETE", "/playlists/sign", NULL);
	call("DELETE", "/fonts/mine", NULL);
	assert_int_equal(wire_end(wire, &archive), 200);
	AWAIT(folder_count(scratch_path("data/files")) == 2);
	restore("/restore", archive);
	free((void *)archive.data);
	assert_string_equal(whole_show(), show);

	/* One that is given up holds no file for long. */
	wire = wire_begin("GET", "/backup", (struct bytes){ 0 }, 0);
	assert_int_equal(recv(wire, &first, 1, MSG_PEEK), 1);
	call("DELETE", "/media/large.png", NULL);
	close(wire);
	AWAIT(folder_count(scratch_path("data/files")) == 2);
}

static void a_file_that_has_decayed_is_named_and_a_restore_mends_it(void **state)
{
	start_with_a_show();

	struct bytes archive = back_up(), broken;

	scratch_run("for file in data/files/*; do printf x | dd of=$file conv=notrunc; done");
	wire_end(wire_begin("GET", "/backup", (struct bytes){ 0 }, 0), &broken);
	assert_contains(request_bytes("POST", "/restore", broken)->detail, "cut short");
	free((void *)broken.data);
	assert_contains(child_output(&rig.server), "The file of media \"โลโก้.png\" is damaged");
	scratch_run("rm data/files/*");
	assert_contains(request("GET", "/backup", NULL)->detail, "\"โลโก้.png\" is missing");
	restore("/restore", archive);
	back_up();
}

static void a_bad_file_changes_nothing(void **state)
{
	start_with_a_show();

	struct bytes archive = back_up();

	move_to_another_machine();
	call("PUT", "/fonts/stray", "{'height': 8}");

	const char *show = whole_show(), *key = join_key();
	const struct reply *cut = request_bytes(
		"POST", "/restore", (struct bytes){ archive.data, archive.size - 2000 });
	const struct reply *letter = request("POST", "/restore", "Dear sir, this is a letter.");

	assert_int_equal(cut->status, 422);
	assert_contains(cut->detail, "cut short");
	assert_int_equal(letter->status, 415);
	assert_contains(letter->detail, "not a Lampwall backup");
	assert_string_equal(whole_show(), show);
	assert_string_equal(join_key(), key);
	assert_int_equal(folder_count(scratch_path("data/files")), 1);
}

static void a_killed_restore_leaves_the_old_show_or_the_new_with_its_keys(void **state)
{
	struct {
		struct bytes archive;
		const char *show, *key;
		size_t files;
	} sides[2];
	uint64_t seed = 3;

	start_with_a_show();
	for (int i = 0; i < 2; i++) {
		if (i == 1) {
			move_to_another_machine();
			call("PUT", "/fonts/other", "{'height': 8}");
		}
		sides[i].archive = back_up();
		sides[i].show = whole_show();
		sides[i].key = join_key();
		sides[i].files = folder_count(scratch_path("data/files"));
	}

	int64_t start_ns = clock_monotonic_ns();

	restore("/restore", sides[0].archive);

	int takes_us = (int)((clock_monotonic_ns() - start_ns) / NS_PER_US);

	for (int round = 0, side = 0; round < 20; round++) {
		struct bytes other = sides[!side].archive;
		int wire = wire_begin("POST", "/restore", other, other.size);

		usleep(seeded_between(&seed, 0, takes_us * 3 / 2));
		rig_stop(&rig.server, SIGKILL);

		bool acknowledged = wire_end(wire, NULL) == 200;

		rig_start();
		if (acknowledged || strcmp(whole_show(), sides[side].show) != 0)
			side = !side;
		assert_string_equal(whole_show(), sides[side].show);
		assert_string_equal(join_key(), sides[side].key);
		assert_int_equal(folder_count(scratch_path("data/files")), sides[side].files);
		scratch_run("! ls data | grep restoring");
	}
}

/* The moments that a kill seldom hits: after the commit, and between the two keys. */
static void a_start_finishes_moving_the_keys_of_a_committed_restore(void **state)
{
	rig_start();

	const char *key = join_key();
	struct bytes archive = back_up();

	move_to_another_machine();
	scratch_run("cp data/*.key .");
	restore("/restore", archive);
	assert_json_has(call("GET", "/changes", NULL), "{'items': [{'id': 1}]}");
	for (int moved = 0; moved < 2; moved++) {
		rig_stop(&rig.server, SIGKILL);
		scratch_run(text_of("for key in join.key %s; do mv data/$key data/restoring-1-$key;"
				    " cp $key data; cp $key data/restoring-2-$key; done",
			moved ? "" : "server.key"));
		rig_start();
		assert_string_equal(join_key(), key);
		scratch_run("! ls data | grep restoring");
	}
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(another_machine_gives_the_same_wall);
	TEST(a_copy_for_another_site_keeps_that_sites_nodes);
	TEST(a_node_revoked_since_stays_out);
	TEST(accounts_come_back_and_the_caller_stays_signed_in);
	TEST(going_back_keeps_what_has_played_since_and_counts_nothing_twice);
	TEST(tar_unpacks_it_into_a_data_directory);
	TEST(a_slow_download_is_of_one_moment);
	TEST(a_file_that_has_decayed_is_named_and_a_restore_mends_it);
	TEST(a_bad_file_changes_nothing);
	TEST(a_killed_restore_leaves_the_old_show_or_the_new_with_its_keys);
	TEST(a_start_finishes_moving_the_keys_of_a_committed_restore);
	return tests_run();
}
