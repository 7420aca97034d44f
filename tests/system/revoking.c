/* Which nodes get pixels: revoking one, replacing the join key, and keeping nodes apart. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "proto/os/file.h"
#include "proto/wire/keys.h"
#include "proto/wire/standby.h"
#include "tests/support/folder.h"
#include "tests/system/onlooker.h"
#include "tests/system/puppet.h"

#define RED 0xff0000
#define BLUE 0x0000ff
#define WALL "'default_playlist': 'live', 'on_lost': 'standby', 'standby_playlist': 'live'"

/* Nodes get a copy of the join key from here on, as they would on another machine. */
static void copy_join_key(void)
{
	scratch_run("cp data/join.key copy.key");
	rig.join_key = scratch_path("copy.key");
}

static void start_red_wall(void)
{
	rig_start();
	copy_join_key();
	put_color("live", RED);
	put_pixel_wall("w", "ab", WALL);
}

static void a_revoked_node_is_cut_off_and_can_be_replaced(void **state)
{
	start_red_wall();

	struct onlooker a = onlooker_join("a", rig.link), b = onlooker_join("b", rig.link);

	onlooker_await(a, RED);
	await_json("/nodes/a", "{'standby': {'ready': true}}");
	assert_json_has(call("POST", "/nodes/a/revoke", NULL), "{'revoked': true}");
	onlooker_await(a, 0);
	child_await_output(a.node, "An admin has revoked it");
	AWAIT(folder_count(scratch_path("node-a")) == 2);

	int64_t tiles = get_number("/nodes/a", "tiles_sent");

	put_color("live", BLUE);
	onlooker_await(b, BLUE);
	assert_json_has(call("GET", "/nodes/a", NULL),
		text_of("{'online': false, 'tiles_sent': %d}", (int)tiles));

	/* Neither a restart of either side, nor a new key pair, lets it back in. */
	rig_stop(a.node, SIGTERM);
	rig_stop(&rig.server, SIGKILL);
	rig_start();
	rig.join_key = scratch_path("copy.key");
	child_await_output(onlooker_launch("a", "a", rig.link).node, "An admin has revoked it");
	child_await_output(onlooker_launch("a", "wiped", rig.link).node, "join key is wrong");
	assert_json_has(call("GET", "/nodes/a", NULL), "{'online': false, 'tiles_sent': 0}");

	copy_join_key();
	onlooker_await(onlooker_launch("a", "new", rig.link), BLUE);
	assert_json_has(call("GET", "/nodes/a", NULL), "{'revoked': false, 'panel': 1}");
	assert_int_equal(request("POST", "/nodes/nobody/revoke", NULL)->status, 404);
}

static void nodes_that_have_joined_outlast_the_join_key(void **state)
{
	start_red_wall();

	struct onlooker a = onlooker_join("a", rig.link);
	json_t *old = call("GET", "/join", NULL), *new = call("POST", "/join/rotate", NULL);

	assert_false(json_equal(old, new));
	assert_json_has(call("GET", "/changes?limit=1", NULL),
		"{'items': [{'author': 'token:admin.token', 'action': 'changed', 'kind': 'key',"
		" 'name': 'join'}]}");
	put_color("live", BLUE);
	onlooker_await(a, BLUE);
	child_await_output(onlooker_launch("b", "late", rig.link).node, "join key is wrong");
	assert_null(
		strstr(child_output(&rig.server), json_string_value(json_object_get(new, "key"))));

	rig_stop(a.node, SIGTERM);
	a = onlooker_launch("a", "a", rig.link);
	onlooker_await(a, BLUE);
	rig_stop(&rig.server, SIGKILL);
	rig_start();
	assert_true(json_equal(call("GET", "/join", NULL), new));
	onlooker_await(onlooker_launch("b", "b", rig.link), BLUE);
}

/* Reads up to a message of this type. No piece may come on the way, nor a tile with blue in it. */
static struct message hear(enum message_type type)
{
	struct message message;

	do {
		message = puppet_hear();
		assert_int_not_equal(message.type, MESSAGE_PIECE);
		if (message.type == MESSAGE_TILE)
			assert_int_equal(message.tile.image.data.data[2], 0);
	} while (message.type != type);
	return message;
}

static int64_t loop_id_of_a(void)
{
	struct message message;
	struct error err;
	size_t size;

	await_json("/nodes/a", "{'standby': {'ready': true}}");

	char *data = file_read(scratch_path("node-a/fallback"), 4096, &size, &err);

	assert_ok(data && message_decode(&message, (struct bytes){ (uint8_t *)data, size }, &err),
		&err);
	free(data);
	return message.fallback.loop_id;
}

static void a_node_gets_neither_the_name_nor_the_pixels_of_another(void **state)
{
	rig_start();
	put_color("live", BLUE);
	put_color("own", RED);
	put_pixel_wall("w", "a", WALL);
	put_pixel_wall("other", "r",
		"'default_playlist': 'own', 'on_lost': 'standby', 'standby_playlist': 'own'");

	struct onlooker a = onlooker_join("a", rig.link);
	struct message ask = { MESSAGE_PIECE_REQUEST, .piece.loop_id = loop_id_of_a() };
	struct message beat = { .type = MESSAGE_HEARTBEAT };

	/* Its first tile waits for the next frame, and the edit below could come sooner. */
	onlooker_await(a, BLUE);
	puppet_connect(1, 0);
	puppet_hello("a");
	assert_contains(hear(MESSAGE_REFUSAL).refusal.reason, "bound to another node's key");
	message_send(&ask, puppet.socket);
	message_send(&beat, puppet.socket);
	hear(MESSAGE_STRANGER);

	/* Nor does it help to have joined under a name of its own. */
	puppet_hello("r");
	hear(MESSAGE_FALLBACK);
	message_send(&ask, puppet.socket);
	puppet_hello("a");
	hear(MESSAGE_REFUSAL);
	put_color("live", 0x00ffff);
	onlooker_await(a, 0x00ffff);
	puppet_hello("a");
	hear(MESSAGE_REFUSAL);
	assert_json_has(call("GET", "/nodes/a", NULL), "{'online': true, 'tiles_sent': 2}");
	puppet_close();
}

int main(void)
{
	tests_set_teardown(onlookers_teardown);
	TEST(a_revoked_node_is_cut_off_and_can_be_replaced);
	TEST(nodes_that_have_joined_outlast_the_join_key);
	TEST(a_node_gets_neither_the_name_nor_the_pixels_of_another);
	return tests_run();
}
