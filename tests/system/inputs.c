/* Live pixels, from real sockets and other people's senders to the light of a simulated board. */
#include <arpa/inet.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/system/client.h"

#define CANVAS "/walls/lobby/canvas.png"
#define NOW "/walls/lobby/now"
#define DESK "/inputs/desk"
#define DDP "'protocol': 'ddp', 'listen': '127.0.0.1:0'"
#define BLUE 0x0000ff
#define WIDTH 64
#define HEIGHT 32
#define FRAME_SIZE ((size_t)3 * WIDTH * HEIGHT)
#define RED_PIXEL "\x41\0\x0b\1\0\0\0\0\0\3\xff\0\0"
#define CURL \
	"curl -sS --noproxy '*' --fail-with-body -H \"Authorization: Bearer $2\" -X POST -T - " \
	"\"http://$1/api/v1/inputs/desk/frames$3\""

static struct child sender;

static void start_blue(void)
{
	rig_start();
	call("PUT", "/playlists/day", "{'items': [{'type': 'color', 'color': 'blue'}]}");
	call("PUT", "/walls/lobby",
		"{'default_playlist': 'day', 'panels': [{'node': 'a', 'width': 64, 'height': 32}]}");
}

/* The timeout is long, so that a slow machine still sees the picture. */
static const struct reply *try_input(const char *path, const char *fields)
{
	return request("PUT", path, text_of("{'wall': 'lobby', 'timeout_ms': 600000, %s}", fields));
}

static json_t *status_of(const char *path, const char *field)
{
	return json_object_get(json_object_get(call("GET", path, NULL), "status"), field);
}

/* Gives the address as bound. */
static const char *put_input(const char *path, const char *fields)
{
	const struct reply *reply = try_input(path, fields);

	if (reply->detail)
		fail_now("%s", reply->detail);
	return json_string_value(status_of(path, "address"));
}

static struct sockaddr_in loopback(const char *address)
{
	return (struct sockaddr_in){ .sin_family = AF_INET,
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
		.sin_port = htons(strtol(strchr(address, ':') + 1, NULL, 10)) };
}

static int dial(const char *address, int type)
{
	struct sockaddr_in to = loopback(address);
	int fd = socket(AF_INET, type | SOCK_CLOEXEC, 0);

	assert_int_equal(connect(fd, (struct sockaddr *)&to, sizeof to), 0);
	return fd;
}

static int occupy(const char *address)
{
	struct sockaddr_in at = loopback(address);
	int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	assert_int_equal(bind(fd, (struct sockaddr *)&at, sizeof at), 0);
	return fd;
}

#define PUT(fd, text) put(fd, text, sizeof(text) - 1)
static void put(int fd, const void *data, size_t size)
{
	assert_int_equal(send(fd, data, size, MSG_NOSIGNAL), size);
}

#define SEND(address, text) send_datagram(address, (struct bytes)BYTES(text))
static void send_datagram(const char *address, struct bytes bytes)
{
	int fd = dial(address, SOCK_DGRAM);

	put(fd, bytes.data, bytes.size);
	close(fd);
}

static void await_pixel(int x, int y, uint32_t color)
{
	AWAIT(pixel_at(get_image(CANVAS), x, y) == color);
}

/* Also saves its bytes as the scratch file "rgb". */
static const struct image *noise(uint64_t seed, int width, int height)
{
	struct image *image = kept(seeded_image(&seed, width, height));
	FILE *file = fopen(scratch_path("rgb"), "we");

	assert_non_null(file);
	fwrite(image->pixels, image->stride, height, file);
	assert_int_equal(fclose(file), 0);
	return image;
}

static void send_with(
	const char *library, const char *address, const char *universe, const char *priority)
{
	CHILD_START(&sender, "NODEJS", getenv("SEND_JS"), library, address, scratch_path("rgb"),
		universe, priority);
	rig_stop(&sender, 0);
}

static void start_shell(const char *script, const char *token, const char *query)
{
	CHILD_START(&sender, "BASH_PROGRAM", "-c", script, "bash", rig.http, token, query,
		scratch_path("rgb"));
}

static void ddp_takes_over_and_gives_the_show_back(void **state)
{
	start_blue();

	const char *address = put_input(DESK, DDP);
	const struct image *picture = noise(1, WIDTH, HEIGHT);

	assert_json_has(call("GET", DESK, NULL),
		"{'status': {'listening': true, 'active': false, 'sender': null, 'width': 64}}");
	SEND(address, "hello");
	for (size_t at = 0; at < FRAME_SIZE; at += 1024) {
		uint8_t packet[10 + 1024] = { 0x40 | (at + 1024 == FRAME_SIZE), 0, 0x0b, 1, 0, 0,
			at >> 8, 0, 4, 0 };

		memcpy(packet + 10, picture->pixels + at, 1024);
		send_datagram(address, (struct bytes){ packet, sizeof packet });
	}
	await_image(CANVAS, picture, 0);
	rig_node("a", "hub75:64x32");
	await_image("/nodes/a/snapshot.png", picture, BOARD_TOLERANCE);
	assert_json_has(call("GET", DESK, NULL),
		"{'status': {'active': true, 'sender': '127.0.0.1', 'packets': 7, 'frames': 1,"
		" 'malformed': 1, 'refused': 0, 'last_dropped': 'It is not DDP version 1.'}}");
	assert_json_has(call("GET", NOW, NULL),
		"{'reason': 'input', 'playlist': 'day', 'inputs': [{'name': 'desk', 'width': 64}]}");
	assert_json_has(call("GET", NOW "?at=2030-01-01T00:00Z", NULL),
		"{'reason': 'default', 'inputs': []}");

	call("PATCH", DESK, "{'timeout_ms': 100}");
	SEND(address, RED_PIXEL);
	await_json(DESK, "{'status': {'frames': 2, 'active': false}}");
	await_color("/nodes/a/snapshot.png", BLUE);
	assert_json_has(call("GET", NOW, NULL), "{'reason': 'default', 'inputs': []}");
}

static void inputs_lie_between_the_show_and_alerts(void **state)
{
	start_blue();

	const char *low = put_input(DESK, DDP ", 'x': 8, 'y': 4");
	const char *high = put_input("/inputs/vlc",
		"'protocol': 'flaschen-taschen', 'listen': '127.0.0.1:0', 'priority': 1,"
		"'x': 7, 'y': 4, 'width': 3, 'height': 1");

	SEND(high, "P6\n1 1\n#FT: 2 0 1\n255\n\0\xff\0");
	await_pixel(9, 4, 0x00ff00);
	SEND(low, RED_PIXEL);
	await_pixel(63, 31, 0);
	assert_int_equal(pixel_at(get_image(CANVAS), 8, 4), 0);
	assert_int_equal(pixel_at(get_image(CANVAS), 8, 3), BLUE);
	assert_json_has(call("GET", NOW, NULL), "{'inputs': [{'name': 'vlc'}, {'name': 'desk'}]}");
	call("DELETE", "/inputs/vlc", NULL);
	await_pixel(8, 4, 0xff0000);

	call("POST", "/walls/lobby/alerts",
		"{'type': 'color', 'color': 'lime', 'position': 'bottom'}");
	await_pixel(63, 31, 0x00ff00);
	await_pixel(8, 4, 0xff0000);
	assert_json_has(call("GET", NOW, NULL), "{'reason': 'alert', 'inputs': [{'x': 8}]}");
	call("DELETE", "/walls/lobby/alerts", NULL);
	call("PATCH", DESK, "{'enabled': false}");
	await_color(CANVAS, BLUE);
	close(occupy(low));
}

static void a_shrunken_wall_clips_its_inputs(void **state)
{
	start_blue();

	const char *address = put_input(DESK, DDP ", 'x': 30, 'width': 34");

	SEND(address, RED_PIXEL);
	await_pixel(30, 0, 0xff0000);
	call("PUT", "/walls/lobby", "{'default_playlist': 'day', 'width': 32, 'height': 32}");
	await_pixel(30, 0, 0xff0000);
	assert_json_has(call("GET", NOW, NULL), "{'inputs': [{'width': 2}]}");
	call("PATCH", "/walls/lobby", "{'width': 16}");
	await_color(CANVAS, BLUE);
	assert_contains(request("DELETE", "/walls/lobby", NULL)->detail, "input \"desk\"");
}

static void a_show_hidden_by_two_halves_is_not_counted_as_played(void **state)
{
	start_blue();
	SEND(put_input(DESK, DDP ", 'width': 32"), RED_PIXEL);
	SEND(put_input("/inputs/right", DDP ", 'x': 32"), RED_PIXEL);
	await_pixel(0, 0, 0xff0000);
	await_pixel(32, 0, 0xff0000);
	call("PUT", "/playlists/advert", "{'items': [{'type': 'color', 'color': 'gold'}]}");
	call("PATCH", "/walls/lobby", "{'default_playlist': 'advert'}");
	/* A band is recorded, which shows that time has been counted since. */
	call("PUT", "/alerts/band", "{'type': 'color', 'color': 'lime', 'position': 'bottom'}");
	await_json("/plays?alert=band", "{'totals': {'plays': 1}}");
	assert_json_has(call("GET", "/plays?playlist=advert", NULL), "{'totals': {'plays': 0}}");
	call("DELETE", "/inputs/right", NULL);
	await_json("/plays?playlist=advert", "{'totals': {'plays': 1}}");
}

static void sacn_senders_compete_by_priority(void **state)
{
	start_blue();

	const char *address = put_input(DESK, "'protocol': 'e131', 'listen': '127.0.0.1:0'");
	const struct image *picture = noise(2, WIDTH, HEIGHT);

	send_with("sacn", address, "1", "100");
	await_image(CANVAS, picture, 0);
	picture = noise(3, WIDTH, HEIGHT);
	send_with("sacn", address, "1", "150");
	await_image(CANVAS, picture, 0);
	assert_json_has(call("GET", DESK, NULL),
		"{'status': {'universes': 13, 'packets': 26, 'malformed': 0, 'ignored': 0}}");
}

static void artnet_inputs_share_a_port(void **state)
{
	start_blue();

	const char *address = put_input(DESK, "'protocol': 'artnet', 'listen': '127.0.0.1:0'");
	const char *shared = text_of("'protocol': 'artnet', 'listen': '%s'", address);

	put_input(DESK, text_of("%s, 'universe': 250", shared));
	call("PUT", "/walls/side", "{'width': 20, 'height': 10}");
	call("PUT", "/inputs/side", text_of("{'wall': 'side', 'timeout_ms': 600000, %s}", shared));

	const struct image *lobby = noise(4, WIDTH, HEIGHT);

	send_with("artnet", address, "250", NULL);

	const struct image *side = noise(5, 20, 10);

	send_with("artnet", address, "0", NULL);
	await_image("/walls/side/canvas.png", side, 0);
	await_image(CANVAS, lobby, 0);
}

static void opc_messages_come_in_any_pieces(void **state)
{
	start_blue();

	const char *address = put_input(DESK, "'protocol': 'opc', 'listen': '127.0.0.1:0'");
	int idle[20], fd;

	for (size_t i = 0; i < ARRAY_LEN(idle); i++)
		idle[i] = dial(address, SOCK_STREAM);
	fd = dial(address, SOCK_STREAM);
	PUT(fd,
		"\0\xff\0\2xx"
		"\1\0\0\3\xff\0\0"
		"\0\0\0\6\0\xff");
	await_pixel(0, 0, 0xff0000);
	PUT(fd,
		"\0\1\2\3"
		"\0\0\0");
	await_pixel(1, 0, 0x010203);
	close(fd);
	await_json(DESK, "{'status': {'packets': 4, 'malformed': 1, 'ignored': 1}}");
	for (size_t i = 0; i < ARRAY_LEN(idle); i++)
		close(idle[i]);
}

static void unlisted_senders_are_refused(void **state)
{
	start_blue();
	SEND(put_input(DESK, DDP ", 'senders': ['127.0.0.2']"), RED_PIXEL);
	await_json(DESK, "{'status': {'refused': 1, 'active': false}}");
	close(dial(
		put_input(DESK, "'protocol': 'opc', 'listen': '127.0.0.1:0', 'senders': ['::1']"),
		SOCK_STREAM));
	await_json(DESK, "{'status': {'refused': 2}}");
	call("PATCH", DESK, "{'protocol': 'http'}");
	assert_int_equal(request("POST", DESK "/frames?width=1&height=1", "abc")->status, 403);
	await_color(CANVAS, BLUE);
	call("PATCH", DESK, "{'senders': ['127.0.0.0/8']}");
	call("POST", DESK "/frames?width=1&height=1", "abc");
	await_color(CANVAS, 0x616263);
}

static void a_port_that_cannot_be_had_is_refused_or_retried(void **state)
{
	start_blue();

	const char *address = put_input(DESK, DDP);
	const char *fields = text_of("'protocol': 'ddp', 'listen': '%s'", address);

	assert_string_equal(put_input(DESK, fields), address);
	assert_contains(
		try_input("/inputs/other", fields)->detail, "the input \"desk\" has that port");
	assert_contains(try_input(DESK, "'protocol': 'ddp', 'listen': '192.0.2.9:0'")->detail,
		"an address of this machine");
	assert_json_has(
		call("GET", DESK, NULL), text_of("{%s, 'status': {'listening': true}}", fields));

	/* An input is not in its own way. */
	put_input(DESK, text_of("'protocol': 'artnet', 'listen': '%s'", address));
	put_input(DESK, fields);

	char *document = json_dumps(call("GET", DESK, NULL), 0);

	assert_int_equal(request("PUT", DESK, document)->status, 200);
	free(document);

	rig_stop(&rig.server, SIGTERM);

	int fd = occupy(address);

	rig_start();
	assert_contains(child_output(&rig.server), "\"desk\" is not listening");
	assert_json_has(
		call("GET", DESK, NULL), "{'status': {'listening': false, 'address': null}}");
	assert_contains(json_string_value(status_of(DESK, "problem")), "already in use");
	assert_int_equal(try_input("/inputs/other", fields)->status, 409);
	assert_int_equal(request("GET", "/inputs/other", NULL)->status, 404);
	close(fd);
	await_json(DESK, "{'status': {'listening': true, 'problem': null}}");
	SEND(address, RED_PIXEL);
	await_pixel(0, 0, 0xff0000);
}

static void ffmpeg_streams_through_curl_until_its_token_is_revoked(void **state)
{
	start_blue();
	put_input(DESK, "'protocol': 'http'");

	json_t *token =
		json_object_get(call("PUT", "/tokens/camera", "{'role': 'editor'}"), "token");
	const struct image *picture = noise(6, WIDTH, HEIGHT);

	start_shell("ffmpeg -v error -nostdin -re -stream_loop -1 -f rawvideo -pix_fmt rgb24 "
		    "-s 64x32 -i \"$4\" -f rawvideo -pix_fmt rgb24 - | " CURL,
		json_string_value(token), "");
	await_image(CANVAS, picture, 0);
	AWAIT(json_integer_value(status_of(DESK, "frames")) > 10);
	call("DELETE", "/tokens/camera", NULL);
	assert_int_not_equal(child_finish(&sender, 0), 0);
	assert_contains(child_output(&rig.server), "was cut off: The token is wrong or revoked");
}

static void frames_are_scaled_counted_and_checked(void **state)
{
	start_blue();
	assert_int_equal(request("POST", DESK "/frames", "abc")->status, 404);
	put_input(DESK, DDP);
	assert_contains(request("POST", DESK "/frames", "abc")->detail, "takes ddp");
	put_input(DESK, "'protocol': 'http'");
	assert_contains(request("POST", DESK "/frames", "abc")->detail,
		"3 bytes into frame 1, and a 64×32 frame has 6144");
	assert_contains(
		request("POST", DESK "/frames?width=1", "abc")->detail, "height is missing");
	assert_contains(
		request("POST", DESK "/frames?width=9999&height=9999", "abc")->detail, "at most");
	/* More than any other body may be. */
	start_shell("head -c 7680000 /dev/zero | " CURL, rig.token, "?width=320&height=200");
	rig_stop(&sender, 0);
	assert_contains(child_output(&sender), "{\"frames\": 40}");
	await_color(CANVAS, 0);
	assert_json_has(call("GET", DESK, NULL), "{'status': {'frames': 40, 'malformed': 1}}");
}

/* More universes than one socket may join, and a sync on a group that only the data names. */
static void multicast_reaches_every_universe(void **state)
{
	static const char fields[] = "'protocol': 'e131', 'listen': '0.0.0.0:5568', "
				     "'multicast': true, 'interface': '%s'";
	static const char route[] = "ip link set lo up && ip route add 239.255.0.0/16 dev near";

	start_shell(route, "", "");
	rig_stop(&sender, 0);
	start_blue();
	call("PUT", "/walls/lobby", "{'width': 128, 'height': 32}");
	assert_contains(try_input(DESK, text_of(fields, "absent"))->detail, "none of that name");
	put_input(DESK, text_of(fields, "near"));

	const struct image *picture = noise(7, 128, 32);

	send_with("sacn", "groups:5568", "1", NULL);
	await_image(CANVAS, picture, 0);

	call("PUT", "/playlists/red", "{'items': [{'type': 'color', 'color': 'red'}]}");
	call("PUT", "/walls/relay",
		"{'default_playlist': 'red', 'panels': [{'node': 'b', 'width': 128, 'height': 32}]}");
	CHILD_START(&rig.nodes[rig.node_count++], "LAMPWALL_NODE", "--name", "b", "--server",
		rig.link, "--join-key-file", rig.join_key, "--state", scratch_path("node-b"),
		"--board", "e131:128x32,priority=150,sync-universe=900", "--port", "udp:multicast");
	await_color(CANVAS, 0xff0000);
}

static int teardown(void **state)
{
	child_kill(&sender);
	return rig_teardown(state);
}

int main(int argc, char **argv)
{
	tests_set_teardown(teardown);
	if (argc > 1 && strcmp(argv[1], "veth") == 0) {
		TEST(multicast_reaches_every_universe);
		return tests_run();
	}
	TEST(ddp_takes_over_and_gives_the_show_back);
	TEST(inputs_lie_between_the_show_and_alerts);
	TEST(a_shrunken_wall_clips_its_inputs);
	TEST(a_show_hidden_by_two_halves_is_not_counted_as_played);
	TEST(sacn_senders_compete_by_priority);
	TEST(artnet_inputs_share_a_port);
	TEST(opc_messages_come_in_any_pieces);
	TEST(unlisted_senders_are_refused);
	TEST(a_port_that_cannot_be_had_is_refused_or_retried);
	TEST(ffmpeg_streams_through_curl_until_its_token_is_revoked);
	TEST(frames_are_scaled_counted_and_checked);
	return tests_run();
}
