/* The real program against a server that the test plays by hand. */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <zmq.h>

#include "proto/pixel/tile.h"
#include "proto/wire/keys.h"
#include "proto/wire/message.h"
#include "tests/support/child.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define ID_SIZE 16

static struct child node, rival;

static struct server {
	void *context, *socket;
	struct key_pair keys;
	struct join_key join;
	char address[128];
	int64_t offset_ns, sequence;
	bool echoes;
	uint8_t id[ID_SIZE], wire[4096];
	struct message heard;
} server;

static int64_t server_now_ns(void)
{
	return clock_monotonic_ns() + server.offset_ns;
}

/* False if this machine has no such address. */
static bool listen_on(const char *address)
{
	int yes = 1, no = 0, ipv6 = strchr(address, '[') != NULL;
	int patience_ms = PATIENCE_NS / NS_PER_MS;
	struct error err;

	server = (struct server){
		.context = zmq_ctx_new(), .offset_ns = 9 * NS_PER_S, .echoes = true
	};
	assert_ok(key_pair_load(&server.keys, scratch_path("server.key"), &err), &err);
	memcpy(server.join.server_key, server.keys.public_key, KEY_SIZE);
	memset(server.join.secret, 7, KEY_SIZE);
	server.socket = zmq_socket(server.context, ZMQ_ROUTER);
	zmq_setsockopt(server.socket, ZMQ_LINGER, &no, sizeof no);
	zmq_setsockopt(server.socket, ZMQ_IPV6, &ipv6, sizeof ipv6);
	zmq_setsockopt(server.socket, ZMQ_RCVTIMEO, &patience_ms, sizeof patience_ms);
	zmq_setsockopt(server.socket, ZMQ_ROUTER_HANDOVER, &yes, sizeof yes);
	zmq_setsockopt(server.socket, ZMQ_CURVE_SERVER, &yes, sizeof yes);
	zmq_setsockopt(server.socket, ZMQ_CURVE_SECRETKEY, server.keys.secret_key, KEY_SIZE);
	return zmq_bind(server.socket, address) == 0 &&
		zmq_getsockopt(server.socket, ZMQ_LAST_ENDPOINT, server.address,
			&(size_t){ sizeof server.address }) == 0;
}

static void stop_listening(void)
{
	zmq_close(server.socket);
	zmq_ctx_term(server.context);
	server.socket = server.context = NULL;
}

static void start_node(struct child *child, const char *address)
{
	struct error err;

	assert_ok(join_key_write(&server.join, scratch_path("join.key"), &err), &err);
	CHILD_START(child, "LAMPWALL_NODE", "--name", "ป้าย", "--server", address, "--board",
		"hub75:4x2,chain=2", "--join-key-file", scratch_path("join.key"), "--state",
		scratch_path("a/state"));
}

static void say(struct message message)
{
	zmq_send(server.socket, server.id, ID_SIZE, ZMQ_SNDMORE);
	assert_true(message_send(&message, server.socket));
}

/* Reads up to the next message of this type, echoing heartbeats on the way. */
static const struct message *hear(enum message_type type)
{
	int64_t deadline_ns = clock_monotonic_ns() + PATIENCE_NS;
	struct error err;

	do {
		assert_true(clock_monotonic_ns() < deadline_ns);
		assert_int_equal(zmq_recv(server.socket, server.id, ID_SIZE, 0), ID_SIZE);

		int size = zmq_recv(server.socket, server.wire, sizeof server.wire, 0);
		int64_t now_ns = server_now_ns();

		assert_in_range(size, 1, sizeof server.wire);
		assert_ok(message_decode(&server.heard, (struct bytes){ server.wire, size }, &err),
			&err);
		if (server.heard.type == MESSAGE_HEARTBEAT && server.echoes)
			say((struct message){ MESSAGE_ECHO,
				.echo = { server.heard.heartbeat.sent_ns, now_ns, now_ns, 0 } });
	} while (server.heard.type != type);
	return &server.heard;
}

static const struct heartbeat *beat(void)
{
	return &hear(MESSAGE_HEARTBEAT)->heartbeat;
}

static void welcome(void)
{
	hear(MESSAGE_HELLO);
	say((struct message){ MESSAGE_WELCOME, .welcome = { LINK_VERSION, server.offset_ns } });
	server.sequence = 0;
}

static void start_both(void)
{
	assert_true(listen_on("tcp://127.0.0.1:*"));
	start_node(&node, server.address);
}

/* One pixel, which the node must scale. */
static void send_color(struct rgb color, int64_t show_at_ns)
{
	say((struct message){ MESSAGE_TILE,
		.tile = { ++server.sequence, show_at_ns, { .level = LINK_LEVEL_FULL },
			{ 1, 1, TILE_RAW, { (uint8_t *)&color, 3 } } } });
}

static uint32_t showing(void)
{
	struct image *image = image_create(8, 2);
	struct error err;

	say((struct message){ MESSAGE_PICTURE_REQUEST, .picture = { .id = 42 } });

	const struct board_picture *picture = &hear(MESSAGE_PICTURE)->picture;

	assert_int_equal(picture->id, 42);
	assert_ok(tile_decode(image, picture->image.codec, picture->image.data, &err), &err);

	uint32_t color = pixel_at(image, 7, 1);

	image_destroy(image);
	return color;
}

static int times_logged(const char *part)
{
	int count = 0;

	for (const char *at = child_output(&node); (at = strstr(at, part)); at++)
		count++;
	return count;
}

static void says_hello_until_welcomed(void **state)
{
	start_both();
	hear(MESSAGE_HELLO);

	const struct hello *hello = &hear(MESSAGE_HELLO)->hello;

	assert_int_equal(hello->version, LINK_VERSION);
	assert_string_equal(hello->name, "ป้าย");
	assert_string_equal(hello->board, "hub75:4x2,chain=2");
	assert_string_equal(hello->port, "sim");
	assert_int_equal(hello->width, 8);
	assert_int_equal(hello->height, 2);
	assert_memory_equal(hello->secret.data, server.join.secret, KEY_SIZE);
	assert_int_not_equal(server.id[0], 0);
	assert_int_equal(child_finish(&node, SIGTERM), 0);
}

static void keeps_a_tile_until_the_clock_is_known(void **state)
{
	start_both();
	server.echoes = false;
	welcome();
	send_color((struct rgb){ 255, 128, 0 }, server_now_ns());
	AWAIT(beat()->tile_sequence == 1);
	assert_int_equal(showing(), 0);
	server.echoes = true;
	AWAIT(beat()->frames_shown == 1);
	assert_int_equal(server.heard.heartbeat.ghost_ns, 0);
	assert_true(server.heard.heartbeat.refresh_millihertz > 0);
	assert_int_equal(showing(), 0xff8000);
	assert_int_equal(child_finish(&node, SIGINT), 0);
}

static void follows_a_restarted_server_onto_its_new_clock(void **state)
{
	start_both();
	welcome();
	send_color((struct rgb){ 255, 0, 0 }, server_now_ns());
	send_color((struct rgb){ 0, 255, 0 }, server_now_ns() + 1000 * NS_PER_S);
	AWAIT(beat()->frames_shown == 1);

	server.offset_ns += 2000 * NS_PER_S;
	say((struct message){ .type = MESSAGE_STRANGER });
	welcome();
	AWAIT(beat()->round_trip_ns > 0);
	assert_int_equal(server.heard.heartbeat.tile_sequence, 0);
	assert_int_equal(showing(), 0xff0000);
	send_color((struct rgb){ 0, 0, 255 }, server_now_ns() + 40 * NS_PER_MS);
	AWAIT(beat()->frames_shown == 2);
	assert_int_equal(showing(), 0x0000ff);
}

static void silence_brings_a_new_socket_and_holds_the_frame(void **state)
{
	uint8_t first_id[ID_SIZE];

	start_both();
	welcome();
	send_color((struct rgb){ 255, 0, 0 }, server_now_ns());
	AWAIT(beat()->frames_shown == 1);
	memcpy(first_id, server.id, ID_SIZE);
	server.echoes = false;
	welcome();
	assert_memory_not_equal(server.id, first_id, ID_SIZE);
	assert_int_equal(showing(), 0xff0000);
	assert_int_equal(child_finish(&node, SIGTERM), 0);
}

static void logs_each_refusal_once_and_keeps_trying(void **state)
{
	static const struct refusal refusals[] = { { "Taken.", 0 }, { "Taken.", 0 },
		{ "Revoked.", 1 } };

	start_both();
	for (size_t i = 0; i < ARRAY_LEN(refusals); i++) {
		hear(MESSAGE_HELLO);
		say((struct message){ MESSAGE_REFUSAL, .refusal = refusals[i] });
	}
	child_await_output(&node, "Revoked.");
	assert_int_equal(times_logged("Taken."), 1);
}

static void names_the_side_to_upgrade(void **state)
{
	start_both();
	hear(MESSAGE_HELLO);
	say((struct message){ MESSAGE_WELCOME, .welcome = { .version = LINK_VERSION + 1 } });
	child_await_output(&node, "Upgrade the node.");
}

static void blames_a_join_key_from_another_server(void **state)
{
	struct key_pair other;
	struct error err;

	assert_true(listen_on("tcp://127.0.0.1:*"));
	assert_ok(key_pair_load(&other, scratch_path("other.key"), &err), &err);
	memcpy(server.join.server_key, other.public_key, KEY_SIZE);
	start_node(&node, server.address);
	child_await_output(&node, "the join key is from another server");
	assert_int_equal(zmq_recv(server.socket, server.id, ID_SIZE, ZMQ_DONTWAIT), -1);
	assert_int_equal(child_finish(&node, SIGTERM), 0);
}

static void starts_before_the_server(void **state)
{
	char address[sizeof server.address];

	assert_true(listen_on("tcp://127.0.0.1:*"));
	stop_listening();
	memcpy(address, server.address, sizeof address);
	start_node(&node, address);
	child_await_output(&node, "does not answer");
	assert_true(listen_on(address));
	welcome();
	child_await_output(&node, "Joined");
	assert_int_equal(times_logged("does not answer"), 1);
}

static const struct route {
	const char *name, *listen, *host;
} routes[] = {
	{ "by IPv6", "tcp://[::1]:*", "[::1]" },
	{ "by name", "tcp://127.0.0.1:*", "localhost" },
};

static void finds_the_server(void **state)
{
	const struct route *route = *state;
	char address[256];

	if (!listen_on(route->listen))
		skip();
	snprintf(address, sizeof address, "tcp://%s%s", route->host, strrchr(server.address, ':'));
	start_node(&node, address);
	welcome();
	child_await_output(&node, "Joined");
}

static void a_state_directory_serves_one_node(void **state)
{
	start_both();
	hear(MESSAGE_HELLO);
	start_node(&rival, server.address);
	assert_int_equal(child_finish(&rival, 0), 1);
	assert_contains(child_output(&rival), "its own --state");
}

#define PIXEL \
	{ \
		(const uint8_t *)"abc", 3 \
	}

static const struct bad_tile {
	const char *name, *warning;
	struct tile tile;
} bad_tiles[] = {
	{ "no size", "size is 0x1", { 1, 0, { .level = 1 }, { 0, 1, TILE_RAW, PIXEL } } },
	{ "vast size", "Its size",
		{ 1, 0, { .level = 1 }, { INT64_MAX, INT64_MAX, TILE_RAW, PIXEL } } },
	{ "too few bytes", "do not decode", { 1, 0, { .level = 1 }, { 2, 1, TILE_RAW, PIXEL } } },
	{ "unknown codec", "codec 99", { 1, 0, { .level = 1 }, { 1, 1, 99, PIXEL } } },
	{ "level past full", "level is 65536",
		{ 1, 0, { .level = 65536 }, { 1, 1, TILE_RAW, PIXEL } } },
	{ "negative gamma", "gamma is -1", { 1, 0, { .gamma = -1 }, { 1, 1, TILE_RAW, PIXEL } } },
	{ "negative trim", "trim is -1",
		{ 1, 0, { .trim = { 0, 0, -1 } }, { 1, 1, TILE_RAW, PIXEL } } },
	{ "impossible instant", "instant",
		{ 1, INT64_MIN, { .level = 1 }, { 1, 1, TILE_RAW, PIXEL } } },
};

static void reports_and_outlives(void **state)
{
	const struct bad_tile *row = *state;

	start_both();
	welcome();
	say((struct message){ MESSAGE_TILE, .tile = row->tile });
	AWAIT(beat()->tile_sequence == 1);
	assert_contains(server.heard.heartbeat.warning, row->warning);
	assert_int_equal(server.heard.heartbeat.frames_dropped, 1);
	server.sequence = 1;
	send_color((struct rgb){ 0, 255, 0 }, server_now_ns());
	AWAIT(beat()->frames_shown == 1);
	assert_string_equal(server.heard.heartbeat.warning, "");
}

static int clean_up(void **state)
{
	child_kill(&node);
	child_kill(&rival);
	stop_listening();
	scratch_clear();
	return 0;
}

int main(void)
{
	tests_set_teardown(clean_up);
	TEST(says_hello_until_welcomed);
	TEST(keeps_a_tile_until_the_clock_is_known);
	TEST(follows_a_restarted_server_onto_its_new_clock);
	TEST(silence_brings_a_new_socket_and_holds_the_frame);
	TEST(logs_each_refusal_once_and_keeps_trying);
	TEST(names_the_side_to_upgrade);
	TEST(blames_a_join_key_from_another_server);
	TEST(starts_before_the_server);
	TEST_ROWS(finds_the_server, routes);
	TEST(a_state_directory_serves_one_node);
	TEST_ROWS(reports_and_outlives, bad_tiles);
	return tests_run();
}
