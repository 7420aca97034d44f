/* Clients that are slow, idle or many starve neither the API nor the link. */
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/system/wire.h"

#define US "127.0.0.1"
#define NEIGHBOUR "127.0.0.2"
#define CROWD 640
#define PATIENT "idle-seconds = 3600"
#define LONG_BODY "Content-Length: 60000\r\n"

static int crowd[CROWD];
static size_t crowd_size;

static int teardown(void **state)
{
	while (crowd_size > 0)
		close(crowd[--crowd_size]);
	return rig_teardown(state);
}

static int join_crowd(const char *opening)
{
	return crowd[crowd_size++] = wire_open(US, opening);
}

static bool is_cut_off(int wire)
{
	return poll(&(struct pollfd){ .fd = wire, .events = POLLRDHUP }, 1, 0) > 0;
}

static bool is_answered(int wire)
{
	return poll(&(struct pollfd){ .fd = wire, .events = POLLIN }, 1, 0) > 0;
}

static size_t count_cut_off(void)
{
	size_t count = 0;

	for (size_t i = 0; i < crowd_size; i++)
		count += is_cut_off(crowd[i]);
	return count;
}

static bool drip(int wire, const char *text)
{
	return send(wire, text, strlen(text), MSG_NOSIGNAL) == (ssize_t)strlen(text);
}

/* More than the kernel's buffers take, so that an answer which is not read stays unsent. */
static void upload_large_picture(void)
{
	static const char header[] = "P6\n2048 1536\n255\n";
	size_t size = strlen(header) + (size_t)2048 * 1536 * 3;
	uint8_t *file = memcpy(xcalloc(size, 1), header, sizeof header);

	assert_int_equal(
		request_bytes("PUT", "/media/m", (struct bytes){ file, size })->status, 201);
	free(file);
}

static const struct row {
	const char *name;
	const char *text;                    /* what it sends, */
	const char *method, *path, *headers; /* or else an admin's whole head */
	const char *drop;                    /* what it goes on sending */
} rows[] = {
	{ "silent", "", .drop = "" },
	{ "half-sent headers", "GET /api/v1/health HTTP/1.1\r\nX: ", .drop = "x" },
	{ "kept alive", "GET /api/v1/health HTTP/1.1\r\nHost: a\r\n\r\n", .drop = "" },
	{ "a trickled sign-in", "POST /api/v1/session HTTP/1.0\r\n" LONG_BODY "\r\n", .drop = " " },
	{ "a trickled body that was refused", "PUT /api/v1/walls/w HTTP/1.0\r\n" LONG_BODY "\r\n",
		.drop = " " },
	{ "a trickled body", NULL, "PUT", "/playlists/slow", LONG_BODY, " " },
	{ "a trickled upload", NULL, "PUT", "/media/slow", LONG_BODY, " " },
};

static const char *opening_of(const struct row *row)
{
	return row->text ? row->text : wire_head(row->method, row->path, row->headers);
}

/* Someone elsewhere has been half way through a call since before the crowd came. */
static void check_service_during(const char *opening, size_t count)
{
	int neighbour =
		wire_open(NEIGHBOUR, wire_head("PUT", "/playlists/n", "Content-Length: 12\r\n"));

	while (crowd_size < count)
		join_crowd(opening);
	call("PUT", "/playlists/p", "{'items': []}");
	rig_node("a", "hub75");
	assert_true(drip(neighbour, "{\"items\":[]}"));
	assert_int_equal(wire_end(neighbour, NULL), 201);
}

static void a_crowd_displaces_only_its_own(void **state)
{
	rig_start_with(PATIENT);
	check_service_during(opening_of(*state), CROWD);
	AWAIT(count_cut_off() > CROWD - 512);
	assert_in_range(count_cut_off(), 0, CROWD - 400);
}

static size_t drip_all_and_count_cut_off(void)
{
	for (size_t i = 0; i < ARRAY_LEN(rows); i++)
		drip(crowd[i], rows[i].drop);
	return count_cut_off();
}

static void the_slow_are_cut_off_however_they_drip(void **state)
{
	rig_start_with("idle-seconds = 2");
	for (size_t i = 0; i < ARRAY_LEN(rows); i++)
		join_crowd(opening_of(&rows[i]));
	AWAIT(drip_all_and_count_cut_off() == crowd_size);
}

/* So few that a crowd's sockets and files would take them all. */
static void start_with_few_descriptors(void)
{
	const char *program = text_of("%s", getenv("LAMPWALL_SERVER"));
	const char *script = text_of("#!/bin/sh\nulimit -n 200\nexec '%s' \"$@\"\n", program);
	const char *wrapper = scratch_file("wrapper", script, strlen(script));

	assert_int_equal(chmod(wrapper, 0700), 0);
	setenv("LAMPWALL_SERVER", wrapper, true);
	rig_start_with(PATIENT);
	setenv("LAMPWALL_SERVER", program, true);
}

static void uploads_leave_descriptors_for_the_link(void **state)
{
	start_with_few_descriptors();
	check_service_during(wire_head("PUT", "/media/slow", LONG_BODY), 200);
	assert_in_range(count_cut_off(), 150, 200);
}

static void unread_downloads_leave_descriptors_for_the_link(void **state)
{
	start_with_few_descriptors();
	upload_large_picture();
	check_service_during(wire_head("GET", "/media/m/file", ""), 120);
}

static void event_streams_leave_descriptors_for_the_link(void **state)
{
	start_with_few_descriptors();
	check_service_during(wire_head("GET", "/events", ""), 200);
}

static void unread_answers_are_dropped_past_a_total(void **state)
{
	uint64_t seed = 1;

	rig_start_with(PATIENT);
	upload_image("noise", kept(seeded_image(&seed, 2048, 1024)));
	call("PUT", "/playlists/p", "{'items': [{'type': 'media', 'media': 'noise'}]}");
	call("PUT", "/walls/w", "{'width': 2048, 'height': 1024}");

	/* Each is 6 MiB. */
	while (crowd_size < 12)
		join_crowd(wire_head("GET", "/playlists/p/frame.png?wall=w", ""));
	/* They are drawn a few at a time, and none counts until it is. */
	for (size_t i = 0; i < crowd_size; i++)
		AWAIT(is_answered(crowd[i]));
	AWAIT(count_cut_off() >= 2);
	assert_int_equal(get_image("/playlists/p/frame.png?wall=w")->width, 2048);
}

/* Reads on until the text has come, which must be in one piece. */
static void await_text(int wire, const char *part)
{
	char text[4096];

	do {
		ssize_t size = read(wire, text, sizeof text - 1);

		assert_true(size > 0);
		text[size] = '\0';
	} while (!strstr(text, part));
}

static void event_streams_have_a_limit_and_outlast_a_crowd(void **state)
{
	rig_start_with(PATIENT);
	while (crowd_size < 128)
		await_text(join_crowd(wire_head("GET", "/events", "")), "200 OK");

	const struct reply *refusal = request("GET", "/events", NULL);

	assert_contains(refusal->detail, "128 event streams");
	assert_string_equal(reply_header(refusal, "Retry-After"), "1");
	check_service_during("", CROWD);
	await_text(crowd[0], "\"name\": \"p\"");
	shutdown(crowd[1], SHUT_RDWR);
	AWAIT(wire_end(wire_open(US, wire_head("HEAD", "/events", "")), NULL) == 200);
}

/* A few bytes each second are far below the rate that other calls must keep up. */
static void endless_calls_need_keep_no_pace(void **state)
{
	rig_start_with("idle-seconds = 3");
	call("PUT", "/walls/w", "{'width': 1, 'height': 1}");
	call("PUT", "/inputs/i", "{'wall': 'w', 'protocol': 'http'}");

	int events = join_crowd(wire_head("GET", "/events", ""));
	int frames = join_crowd(wire_head("POST", "/inputs/i/frames", LONG_BODY));
	int ordinary = join_crowd(wire_head("PUT", "/playlists/p", LONG_BODY));

	AWAIT(drip(frames, "abc") && !drip(ordinary, " "));
	call("PUT", "/playlists/later", "{'items': []}");
	await_text(events, "later");
	assert_true(drip(frames, "\x01\x02\x03"));
	await_color("/walls/w/canvas.png", 0x010203);
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST_ROWS(a_crowd_displaces_only_its_own, rows);
	TEST(the_slow_are_cut_off_however_they_drip);
	TEST(uploads_leave_descriptors_for_the_link);
	TEST(unread_downloads_leave_descriptors_for_the_link);
	TEST(event_streams_leave_descriptors_for_the_link);
	TEST(unread_answers_are_dropped_past_a_total);
	TEST(event_streams_have_a_limit_and_outlast_a_crowd);
	TEST(endless_calls_need_keep_no_pace);
	return tests_run();
}
