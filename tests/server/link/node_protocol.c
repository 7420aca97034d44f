/* The conversation with a node, on the fake clock and with no socket. */
#include "server/link/node_protocol.h"

#include <stdio.h>
#include <string.h>

#include "server/link/online_set.h"
#include "tests/support/fake_clock.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define LEAD_NS (40 * NS_PER_MS)

static const struct join_key join_key = { .secret = { 1 } };
static struct node_protocol protocol;
static struct show *show;
static struct application saving;
static struct message last[MESSAGE_PIECE + 1];
static char said[64]; /* a letter for each message */

static size_t note_message(
	void *context, const struct connection *connection, const struct message *message)
{
	static const char letters[ARRAY_LEN(last)] = { [MESSAGE_WELCOME] = 'W',
		[MESSAGE_REFUSAL] = 'R',
		[MESSAGE_PANEL] = 'P',
		[MESSAGE_TILE] = 'T',
		[MESSAGE_ECHO] = 'E',
		[MESSAGE_STRANGER] = 'S' };

	assert_in_range(message->type, 0, ARRAY_LEN(last) - 1);
	last[message->type] = *message;
	said[strlen(said)] = letters[message->type];
	return 1;
}

static void note_node(
	void *context, const struct sender *sender, const struct resource *node, unsigned codecs)
{
	saving = (struct application){ *sender, resource_hold(node), .codecs = codecs };
}

/* What has been sent since the last call. */
#define assert_said(want) \
	do { \
		assert_string_equal(said, want); \
		memset(said, 0, sizeof said); \
	} while (0)

static void publish(void)
{
	node_protocol_follow(&protocol, node_map_create(show, protocol.nodes));
}

static struct sender sender_on(uint8_t connection)
{
	struct sender sender = { { 1, { connection } }, .address = "127.0.0.1" };

	snprintf(sender.public_key, sizeof sender.public_key, "%064d", 7);
	return sender;
}

static void say_hello(uint8_t connection)
{
	struct sender sender = sender_on(connection);
	struct hello hello = { .version = LINK_VERSION,
		.name = "a",
		.board = "hub75:8x8",
		.port = "sim",
		.software = "test",
		.width = 8,
		.height = 8,
		.secret = { join_key.secret, KEY_SIZE } };

	node_protocol_hello(&protocol, &sender, &hello);
}

static void beat(int64_t tile_sequence)
{
	struct sender sender = sender_on(1);

	node_protocol_heartbeat(&protocol, &sender,
		&(struct heartbeat){ .tile_sequence = tile_sequence }, fake_clocks.monotonic_ns());
}

static void deliver(uint8_t red)
{
	struct image *image = image_create(8, 8);

	image_fill(image, (struct rgb){ .r = red });
	node_protocol_deliver(&protocol,
		tile_packet_create(
			"a", image, (struct shading){ 0 }, fake_clocks.monotonic_ns() + LEAD_NS));
	image_destroy(image);
}

static int count_online(void)
{
	json_t *online = online_set_create(&protocol.peers);
	int count = online_set_count(online, show_find_wall(show, "w"));

	json_decref(online);
	return count;
}

/* A new node is not welcomed until it has been saved. */
static void join(void)
{
	fake_clock_reset();
	protocol = (struct node_protocol){ .transport = { note_message, note_node, NULL },
		.clocks = &fake_clocks,
		.join_key = &join_key,
		.lead_ns = LEAD_NS };
	show = show_draft(NULL);
	show_add(show, KIND_WALL, "w",
		"{'panels': [{'node': 'a', 'x': 16, 'width': 8, 'height': 8}]}");
	publish();
	say_hello(1);
	assert_said("");
	assert_true(show_put(show, saving.node));
	publish();
	node_protocol_decided(&protocol, &saving);
	assert_said("WP");
}

static int teardown(void **state)
{
	node_protocol_finish(&protocol);
	show_destroy(show);
	memset(said, 0, sizeof said);
	return 0;
}

static void a_node_hears_of_its_panel_only_when_that_changes(void **state)
{
	join();
	assert_int_equal(last[MESSAGE_PANEL].panel.x, 16);
	show_add(show, KIND_WALL, "other", "{'width': 8, 'height': 8}");
	publish();
	assert_said("");
	show_add(show, KIND_WALL, "w",
		"{'panels': [{'node': 'a', 'x': 24, 'width': 8, 'height': 8}]}");
	publish();
	assert_said("P");
	assert_int_equal(last[MESSAGE_PANEL].panel.x, 24);
}

static void a_slow_node_gets_only_the_newest_tile(void **state)
{
	join();
	deliver(1);
	deliver(1);
	assert_said("T");
	fake_clock_pass(LEAD_NS + 2 * LINK_ACK_NS + 1);
	deliver(2);
	fake_clock_pass(NS_PER_MS);
	deliver(3);
	assert_said("");
	beat(1);
	assert_said("ET");
	assert_int_equal(last[MESSAGE_TILE].tile.show_at_ns, fake_clocks.monotonic_ns() + LEAD_NS);
}

static void a_silent_node_goes_offline_and_returns_to_its_picture(void **state)
{
	join();
	deliver(1);
	fake_clock_pass(LINK_SILENCE_NS);
	node_protocol_expire(&protocol);
	assert_int_equal(count_online(), 1);
	fake_clock_pass(1);
	node_protocol_expire(&protocol);
	assert_int_equal(count_online(), 0);
	beat(1);
	assert_said("TS");
	say_hello(2);
	assert_said("WPT");
	assert_int_equal(last[MESSAGE_TILE].tile.show_at_ns, fake_clocks.monotonic_ns() + LEAD_NS);
}

static void a_twin_is_refused_while_the_first_is_heard(void **state)
{
	join();
	say_hello(2);
	assert_said("PR");
	fake_clock_pass(2 * LINK_HEARTBEAT_NS);
	say_hello(2);
	assert_said("WP");
}

static void a_revoked_node_is_told_and_gets_no_more(void **state)
{
	json_t *patch = json_from("{'revoked': true}");
	struct error err;

	join();
	assert_ok(
		show_put(show, resource_patch(show_find(show, KIND_NODE, "a"), patch, &err)), &err);
	json_decref(patch);
	publish();
	deliver(1);
	assert_said("R");
	assert_true(last[MESSAGE_REFUSAL].refusal.revoked);
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(a_node_hears_of_its_panel_only_when_that_changes);
	TEST(a_slow_node_gets_only_the_newest_tile);
	TEST(a_silent_node_goes_offline_and_returns_to_its_picture);
	TEST(a_twin_is_refused_while_the_first_is_heard);
	TEST(a_revoked_node_is_told_and_gets_no_more);
	return tests_run();
}
