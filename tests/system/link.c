/* Joining, leaving and being refused. */
#include <signal.h>
#include <stdlib.h>

#include "proto/os/file.h"
#include "proto/pixel/tile.h"
#include "proto/wire/keys.h"
#include "tests/system/client.h"
#include "tests/system/puppet.h"

#define BOARD "hub75:64x32"

static void play_on_a(const char *playlist)
{
	call("PUT", "/playlists/day", playlist);
	call("PUT", "/walls/lobby",
		"{'default_playlist': 'day', 'fps': 60, 'panels': [{'node': 'a', 'width': 64, 'height': 32}]}");
}

static void play_red_on_a(void)
{
	play_on_a("{'items': [{'type': 'color', 'color': 'red'}]}");
}

static void a_node_may_start_before_the_server_and_outlive_it(void **state)
{
	rig_start();
	play_red_on_a();
	rig_stop(&rig.server, SIGTERM);
	child_await_output(rig_launch_node("a", "a", BOARD), "does not answer");

	rig_start();
	await_json("/nodes/a", "{'online': true}");
	await_color("/nodes/a/snapshot.png", 0xff0000);

	rig_stop(&rig.server, SIGKILL);
	rig_start();
	play_on_a("{'items': [{'type': 'color', 'color': 'blue'}]}");
	await_json("/nodes/a", "{'online': true}");
	await_color("/nodes/a/snapshot.png", 0x0000ff);
}

static void a_node_that_returns_gets_the_still_picture_again(void **state)
{
	rig_start();
	play_red_on_a();
	rig_stop(rig_node("a", BOARD), SIGKILL);
	await_json("/nodes/a", "{'online': false}");
	assert_contains(request("GET", "/nodes/a/snapshot.png", NULL)->detail, "is offline");

	rig_node("a", "hub75:32x16");
	await_json("/nodes/a", "{'width': 32, 'board': 'hub75:32x16'}");
	await_color("/nodes/a/snapshot.png", 0xff0000);
}

static void an_unchanged_tile_is_not_sent_again(void **state)
{
	rig_start();
	play_on_a("{'items': [{'type': 'color', 'color': 'red', 'duration_ms': 20}]}");
	rig_node("a", BOARD);
	await_color("/nodes/a/snapshot.png", 0xff0000);
	call("PATCH", "/walls/lobby", "{'fps': 50}");
	get_image("/walls/lobby/canvas.png");
	call("PATCH", "/walls/lobby", "{'brightness': 0}");
	await_color("/nodes/a/snapshot.png", 0);
	assert_int_equal(get_number("/nodes/a", "tiles_sent"), 2);
}

static void a_stalled_node_gets_no_backlog(void **state)
{
	rig_start();
	play_on_a(
		"{'items': [{'type': 'text', 'text': 'WWWWWWWWWWWWWWWWWWWWWWWWWWWW', 'effect': 'left', 'speed': 60}]}");

	struct child *node = rig_node("a", BOARD);

	AWAIT(get_number("/nodes/a", "frames_shown") > 5);
	child_suspend(node);

	int64_t before = get_number("/nodes/a", "tiles_sent");

	/* The silence lasts 150 frames; the window is a fifth of a second. */
	await_json("/nodes/a", "{'online': false}");
	assert_in_range(get_number("/nodes/a", "tiles_sent") - before, 0, 20);
	play_red_on_a();
	kill(node->pid, SIGCONT);
	await_json("/nodes/a", "{'online': true}");
	await_color("/nodes/a/snapshot.png", 0xff0000);
}

static void an_unused_node_shows_its_name(void **state)
{
	rig_start();
	call("PUT", "/playlists/name", "{'items': [{'type': 'text', 'text': 'ป้าย'}]}");
	call("PUT", "/walls/proof",
		"{'width': 64, 'height': 32, 'brightness': 50,"
		" 'default_playlist': 'name', 'panels': [{'node': 'b', 'width': 64, 'height': 32}]}");
	rig_node("b", BOARD);
	rig_node("ป้าย", BOARD);
	await_json("/nodes/b", "{'frames_shown': 1}");

	const struct image *name = get_image("/nodes/b/snapshot.png");

	assert_true(image_distance(name, kept(image_create(64, 32))) > 100);
	await_image(path_of("/nodes/%s/snapshot.png", "ป้าย"), name, 0);
}

static const struct wrong_key {
	const char *name;
	bool other_server;
	const char *complaint;
} wrong_keys[] = {
	{ "a wrong secret is refused", false, "The join key is wrong" },
	{ "another server's join key fails the handshake", true,
		"the join key is from another server" },
};

static void check_wrong_key(void **state)
{
	const struct wrong_key *row = *state;
	struct join_key key;
	struct error err;

	rig_start();
	play_red_on_a();
	assert_ok(join_key_read(&key, rig.join_key, &err), &err);
	(row->other_server ? key.server_key : key.secret)[3] ^= 1;
	rig.join_key = scratch_path("wrong.key");
	assert_ok(join_key_write(&key, rig.join_key, &err), &err);

	child_await_output(rig_launch_node("a", "a", BOARD), row->complaint);
	assert_json_has(call("GET", "/nodes", NULL), "{'items': []}");
}

static void a_name_stays_bound_to_its_key(void **state)
{
	rig_start();
	rig_stop(rig_node("a", BOARD), SIGTERM);
	await_json("/nodes/a", "{'online': false}");
	child_await_output(
		rig_launch_node("a", "impostor", "hub75:32x16"), "bound to another node's key");
	assert_json_has(call("GET", "/nodes/a", NULL), "{'online': false, 'width': 64}");

	call("DELETE", "/nodes/a", NULL);
	await_json("/nodes/a", "{'online': true, 'width': 32}");
}

static void a_cloned_node_does_not_oust_the_first(void **state)
{
	struct error err;
	size_t size;

	rig_start();
	rig_node("a", BOARD);

	char *key = file_read(scratch_path("node-a/node.key"), 4096, &size, &err);

	assert_ok(key && file_make_directory(scratch_path("node-clone"), &err), &err);
	scratch_file("node-clone/node.key", key, size);
	free(key);
	child_await_output(rig_launch_node("a", "clone", BOARD), "is already online");
}

static const struct offer {
	const char *name;
	unsigned codecs;
	bool bitpacked;
} offers[] = {
	{ "a photograph is bit-packed for a node that reads that", TILE_CODECS_ALL, true },
	{ "and not for one that does not", TILE_CODECS_BASELINE, false },
};

static void check_first_tile(const struct offer *offer, const struct image *photo)
{
	struct image *got = kept(image_create(32, 32));
	struct message message;
	struct error err;

	await_image("/walls/w/canvas.png", photo, 0);
	puppet_connect(32, offer->codecs);
	puppet_hello("a");
	while ((message = puppet_hear()).type != MESSAGE_TILE)
		continue;
	puppet_close();
	assert_int_equal(message.tile.image.codec == TILE_BITPACK, offer->bitpacked);
	assert_ok(tile_decode(got, message.tile.image.codec, message.tile.image.data, &err), &err);
	assert_images_equal(got, photo);
}

static void check_offer(void **state)
{
	uint64_t seed = 4;
	struct image *photo = kept(seeded_image(&seed, 32, 32));

	for (size_t i = 0; i < photo->stride * photo->height; i++)
		photo->pixels[i] = 100 + photo->pixels[i] % 8;
	rig_start();
	upload_image("photo", photo);
	call("PUT", "/playlists/p", "{'items': [{'type': 'media', 'media': 'photo'}]}");
	call("PUT", "/walls/w",
		"{'default_playlist': 'p', 'panels': [{'node': 'a', 'width': 32, 'height': 32}]}");
	check_first_tile(*state, photo);

	/* Now the tile is drawn before the node has said what it reads. */
	rig_stop(&rig.server, SIGTERM);
	rig_start();
	check_first_tile(*state, photo);
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(a_node_may_start_before_the_server_and_outlive_it);
	TEST(a_node_that_returns_gets_the_still_picture_again);
	TEST(an_unchanged_tile_is_not_sent_again);
	TEST(a_stalled_node_gets_no_backlog);
	TEST(an_unused_node_shows_its_name);
	TEST_ROWS(check_wrong_key, wrong_keys);
	TEST(a_name_stays_bound_to_its_key);
	TEST(a_cloned_node_does_not_oust_the_first);
	TEST_ROWS(check_offer, offers);
	return tests_run();
}
