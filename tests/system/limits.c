/* Each limit of docs/limits.md on what is sent: the last value passes, and the next is named. */
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "tests/support/folder.h"
#include "tests/system/wire.h"

#define MIB (1 << 20)
#define RED "{'type':'color','color':'red'}"
#define ZONE "{'type':'zones','zones':[{'items':["

/* The body is the head, `open` so many times, the middle, `close` as many times, and the tail. */
struct pattern {
	const char *head, *open, *middle, *close, *tail;
};

/* The caller frees the data. */
static struct bytes spell(struct pattern pattern, int count)
{
	const char *parts[] = { pattern.head, pattern.open, pattern.middle, pattern.close,
		pattern.tail };
	char *text;
	size_t size;
	FILE *file = open_memstream(&text, &size);

	for (size_t part = 0; part < ARRAY_LEN(parts); part++)
		for (int i = 0; parts[part] && i < (part % 2 ? count : 1); i++)
			fputs(parts[part], file);
	fclose(file);

	char *quoted = requote(text);

	free(text);
	return (struct bytes){ (uint8_t *)quoted, size };
}

static const struct reply *send_spelt(
	const char *method, const char *path, struct pattern pattern, int count)
{
	struct bytes body = spell(pattern, count);
	const struct reply *reply = request_bytes(method, path, body);

	free((void *)body.data);
	return reply;
}

#define PLAYLIST "PUT", "/playlists/p"

/* clang-format off */
static const struct row {
	const char *name, *method, *path;
	struct pattern body;
	int most;
	long within, past; /* the status with the most, and with one more */
	const char *named;
} rows[] = {
	{ "a JSON body", PLAYLIST, { "{'items':[]}", .open = " " }, 4 * MIB - 12, 201, 413, "4 MiB" },
	{ "an import", "POST", "/playlists/p/import", { .open = "\1" }, 4 * MIB, 0, 413, "4 MiB" },
	{ "a sign-in", "POST", "/session", { "{}", .open = " " }, 65534, 403, 413, "64 KiB" },
	{ "a body that is not wanted", "DELETE", "/walls/w", { .open = " " }, 65536, 404, 413, "64 KiB" },
	{ "JSON's depth", PLAYLIST, { .open = "[", .close = "]" }, 64, 422, 413, "64 deep" },
	{ "JSON's objects", PLAYLIST, { "[", "{},", .tail = "1]" }, 29999, 422, 413, "30000 objects" },
	{ "JSON's values", PLAYLIST, { "[", "1,", .tail = "1]" }, 399998, 422, 413, "400000 values" },
	{ "text, whose brackets are not JSON's", PLAYLIST,
		{ "{'items':[{'type':'text','text':'\\'", "[", .tail = "'}]}" }, 19999, 201, 422, "20000" },
	{ "a variable", "PUT", "/variables/v", { "{'value':'", "ก", .tail = "'}" }, 2000, 201, 422, "2000" },
	{ "a password", "PUT", "/users/u", { "{'role':'viewer','password':'", "ก", .tail = "'}" },
		1000, 201, 422, "1000" },
	{ "items", PLAYLIST, { "{'items':[" RED, "," RED, .tail = "]}" }, 4999, 201, 422, "5000" },
	{ "zones", PLAYLIST, { "{'items':[" ZONE "]}", ",{'items':[]}", .tail = "]}]}" }, 15, 201, 422, "16" },
	{ "nesting", PLAYLIST, { "{'items':[", ZONE, RED, "]}]}", "]}" }, 8, 201, 422, "8 levels" },
	{ "a bitmap", PLAYLIST, { "{'items':[{'type':'bitmap','rows':['", "#", .tail = "']}]}" },
		1024, 201, 422, "1024" },
	{ "a playlist's memory", PLAYLIST, { "{'items':[", "{'type':'clock'},", .tail = RED "]}" },
		1535, 201, 422, "96 MiB" },
};
/* clang-format on */

static void check_row(void **state)
{
	const struct row *row = *state;

	rig_start();

	const struct reply *past = send_spelt(row->method, row->path, row->body, row->most + 1);
	long within = send_spelt(row->method, row->path, row->body, row->most)->status;

	assert_int_equal(past->status, row->past);
	assert_contains(past->detail, row->named);
	assert_int_not_equal(within, row->past);
	if (row->within)
		assert_int_equal(within, row->within);
}

static void a_canvas_has_a_most_pixels(void **state)
{
	rig_start();
	call("PUT", "/walls/w", "{'width': 4096, 'height': 2160}");
	call("PUT", "/walls/w", "{'width': 16384, 'height': 1}");
	assert_contains(request("PATCH", "/walls/w", "{'width': 16385}")->detail, "16384");
	assert_contains(request("PATCH", "/walls/w", "{'height': 541}")->detail, "8847360");
}

static void a_picture_is_refused_by_its_header(void **state)
{
	rig_start();

	const struct reply *reply =
		request_bytes("PUT", "/media/m", (struct bytes)BYTES("P6\n8193 8192\n255\nabc"));

	assert_int_equal(reply->status, 413);
	assert_contains(reply->detail, "8193");
}

static void assert_answer(int wire, int status, const char *part)
{
	struct bytes body;

	assert_int_equal(wire_end(wire, &body), status);
	assert_contains((const char *)body.data, part);
	free((void *)body.data);
}

static void an_upload_is_refused_before_it_is_sent(void **state)
{
	rig_start();
	assert_answer(wire_open("127.0.0.1",
			      wire_head("PUT", "/media/m", "Content-Length: 4294967297\r\n")),
		413, "4 GiB");
}

static void an_archive_is_refused_before_it_is_sent(void **state)
{
	rig_start();
	assert_answer(wire_open("127.0.0.1",
			      wire_head("POST", "/restore", "Content-Length: 1099511627777\r\n")),
		413, "1 TiB");
}

/* Each is asked for its body once it has been let in. */
static int hold_place(const char *path)
{
	char answer[64] = "";
	int wire = wire_open("127.0.0.1",
		text_of("POST /api/v1%s HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer %s\r\n"
			"Content-Length: 3\r\nExpect: 100-continue\r\n\r\n",
			path, rig.token));

	assert_true(read(wire, answer, sizeof answer - 1) > 0);
	assert_contains(answer, "100 Continue");
	return wire;
}

static const struct crowd {
	const char *name, *path;
	int most;
	const char *named;
} crowds[] = {
	{ "restores at once", "/restore", 4, "4 backups and restores" },
	{ "streams of frames", "/inputs/i/frames", 64, "64 streams of frames" },
	{ "streams of large frames", "/inputs/i/frames?width=1024&height=1024", 32,
		"64 streams of frames" },
};

static void check_crowd(void **state)
{
	const struct crowd *crowd = *state;
	int wires[64] = { 0 };

	rig_start();
	call("PUT", "/walls/w", "{'width': 1, 'height': 1}");
	call("PUT", "/inputs/i", "{'wall': 'w', 'protocol': 'http'}");
	for (int i = 0; i < crowd->most; i++)
		wires[i] = hold_place(crowd->path);

	const struct reply *refusal = request("POST", crowd->path, "abc");

	assert_int_equal(refusal->status, 503);
	assert_contains(refusal->detail, crowd->named);
	for (int i = 0; i < crowd->most; i++)
		close(wires[i]);
	AWAIT(request("POST", crowd->path, "abc")->status != 503);
}

static void a_body_of_no_stated_length_has_the_same_limit(void **state)
{
	struct bytes body = spell((struct pattern){ .open = " " }, 4 * MIB + 1);

	rig_start();
	assert_contains(
		fetch("PUT", "/api/v1/playlists/p",
			text_of("Authorization: Bearer %s\nTransfer-Encoding: chunked", rig.token),
			body)
			->detail,
		"4 MiB");
	free((void *)body.data);
}

static void headers_have_a_limit(void **state)
{
	struct bytes header = spell((struct pattern){ "X: ", .open = "x" }, 33000);
	int wire;

	rig_start();
	wire = wire_open("127.0.0.1", "GET /api/v1/health HTTP/1.0\r\n");
	send(wire, header.data, header.size, MSG_NOSIGNAL);
	assert_int_equal(wire_end(wire, NULL), 431);
	free((void *)header.data);
}

/* AddressSanitizer holds on to what is freed, so its figure says nothing. */
static void assert_peak_under(long mib)
{
	struct error err;
	size_t size;
	char *status = file_read(text_of("/proc/%d/status", rig.server.pid), 65536, &size, &err);

	assert_ok(status, &err);

	long peak = strtol(strstr(status, "VmHWM:") + 6, NULL, 10) / 1024;

	free(status);
	print_message("The server's memory peaked at %ld MiB.\n", peak);
#if !defined __SANITIZE_ADDRESS__ && !defined __SANITIZE_THREAD__
	assert_in_range(peak, 1, mib);
#endif
}

static void many_large_bodies_share_a_bounded_memory(void **state)
{
	struct bytes body = spell((struct pattern){ "{'items':[]}", .open = " " }, 4 * MIB - 12);
	int wires[100], saved = 0;

	rig_start();
	for (size_t i = 0; i < ARRAY_LEN(wires); i++)
		wires[i] = wire_begin("PUT", "/playlists/p", body, body.size - 1);
	call("PUT", "/playlists/p", "{'items': []}");
	for (size_t i = 0; i < ARRAY_LEN(wires); i++) {
		struct bytes answer;

		assert_int_equal(write(wires[i], " ", 1), 1);
		if (wire_end(wires[i], &answer) == 200)
			saved++;
		else
			assert_contains((const char *)answer.data, "64 MiB of request bodies");
		free((void *)answer.data);
	}
	assert_in_range(saved, 1, 30);
	assert_int_equal(request_bytes("PUT", "/playlists/p", body)->status, 200);
	assert_peak_under(200);
	free((void *)body.data);
}

static void huge_previews_take_turns(void **state)
{
	int wires[10];

	rig_start_with("idle-seconds = 5");
	call("PUT", "/playlists/p", "{'items': [" RED "]}");
	call("PUT", "/walls/w", "{'width': 4096, 'height': 2160}");
	for (size_t i = 0; i < ARRAY_LEN(wires); i++)
		wires[i] = wire_open(
			"127.0.0.1", wire_head("GET", "/playlists/p/frame.png?wall=w", ""));
	for (size_t i = 0; i < ARRAY_LEN(wires); i++)
		assert_answer(wires[i], 200, "PNG");
	assert_peak_under(220);
}

/* Small as JSON and small when it is saved, it would be set anew for each of 64 sizes. */
static void a_playlist_that_swells_is_cut_short_and_reported(void **state)
{
	json_t *zones = json_array();

	rig_start();
	call("PUT", "/variables/v", "{'value': ''}");
	assert_int_equal(send_spelt(PLAYLIST,
				 (struct pattern){ "{'items':[",
					 "{'type':'text','font':'5x7','text':'{{v}}{{v}}'},",
					 .tail = RED "]}" },
				 200)
				 ->status,
		201);
	send_spelt(
		"PUT", "/variables/v", (struct pattern){ "{'value':'", "x", .tail = "'}" }, 2000);
	for (int width = 1; width <= 64; width++)
		json_array_append_new(zones,
			json_from(text_of("{'type': 'zones', 'zones': [{'width': %d, 'items': "
					  "[{'type': 'playlist', 'playlist': 'p'}]}]}",
				width)));

	char *items = json_dumps(zones, 0);
	char *outer = xasprintf("{'items': %s}", items);

	call("PUT", "/playlists/outer", outer);
	call("PUT", "/walls/w", "{'width': 64, 'height': 8, 'default_playlist': 'outer'}");
	assert_contains(
		(const char *)request("GET", "/failures?limit=1", NULL)->body.data, "96 MiB");
	assert_peak_under(220);
	free(outer);
	free(items);
	json_decref(zones);
}

static void names_never_become_paths(void **state)
{
	static const char *const refused[] = { "..", ".", "%2E%2E", "..%2Fjoin.key", "%2Ftmp%2Fx",
		"a%00b" };
	static const char *const taken[] = { "..%5Cjoin.key", "join.key", "lampwall.db", "~", "-" };
	const struct bytes dot = BYTES("P6\n1 1\n255\nabc");

	rig_start();

	size_t entries = folder_count(scratch_path("data"));

	for (size_t i = 0; i < ARRAY_LEN(refused); i++) {
		assert_in_range(request_bytes("PUT", text_of("/media/%s", refused[i]), dot)->status,
			400, 422);
		assert_in_range(request("GET", text_of("/fonts/%s/file", refused[i]), NULL)->status,
			400, 422);
	}
	for (size_t i = 0; i < ARRAY_LEN(taken); i++) {
		assert_int_equal(
			request_bytes("PUT", text_of("/media/%s", taken[i]), dot)->status, 201);
		assert_string_equal(
			(const char *)request("GET", text_of("/media/%s/file", taken[i]), NULL)
				->body.data,
			(const char *)dot.data);
	}
	assert_int_equal(folder_count(scratch_path("data")), entries);
	assert_int_equal(folder_count(scratch_path("data/files")), 1);
	assert_int_equal(request("GET", "/../../admin.token", NULL)->status, 404);
	assert_int_equal(request("PUT", "/walls/w",
				 "{'width': 8, 'height': 8, 'timezone': '../zoneinfo/UTC'}")
				 ->status,
		422);
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST_ROWS(check_row, rows);
	TEST(a_canvas_has_a_most_pixels);
	TEST(a_picture_is_refused_by_its_header);
	TEST(an_upload_is_refused_before_it_is_sent);
	TEST(an_archive_is_refused_before_it_is_sent);
	TEST_ROWS(check_crowd, crowds);
	TEST(a_body_of_no_stated_length_has_the_same_limit);
	TEST(headers_have_a_limit);
	TEST(many_large_bodies_share_a_bounded_memory);
	TEST(huge_previews_take_turns);
	TEST(a_playlist_that_swells_is_cut_short_and_reported);
	TEST(names_never_become_paths);
	return tests_run();
}
