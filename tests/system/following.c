/* How clients keep up with each other: entity tags, pages, and the event stream. */
#include <arpa/inet.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/system/client.h"

#define EMPTY "{'items': []}"
#define RED "{'items': [{'type': 'color', 'color': 'red'}]}"

static long status_if(const char *condition, const char *tag, const char *method, const char *path,
	const char *json)
{
	return request_with(text_of("Authorization: Bearer %s\n%s: %s", rig.token, condition, tag),
		method, path, json)
		->status;
}

static void a_stale_edit_is_refused(void **state)
{
	rig_start();
	assert_int_equal(status_if("If-Match", "*", "PUT", "/playlists/p", EMPTY), 412);
	assert_int_equal(status_if("If-None-Match", "*", "PUT", "/playlists/p", EMPTY), 201);
	assert_int_equal(status_if("If-None-Match", "*", "PUT", "/playlists/p", RED), 412);

	const char *read = reply_header(request("GET", "/playlists/p", NULL), "ETag");

	assert_int_equal(status_if("If-Match", read, "PUT", "/playlists/p", RED), 200);
	assert_int_equal(status_if("If-Match", read, "PUT", "/playlists/p", EMPTY), 412);
	assert_int_equal(status_if("If-Match", read, "PATCH", "/playlists/p", EMPTY), 412);
	assert_int_equal(status_if("If-Match", read, "DELETE", "/playlists/p", NULL), 412);
	assert_json_has(call("GET", "/playlists/p", NULL), RED);

	const char *written = reply_header(request("PATCH", "/playlists/p", "{}"), "ETag");

	assert_int_equal(status_if("If-Match", text_of("%s, %s", read, written), "DELETE",
				 "/playlists/p", NULL),
		204);
}

static void lists_come_in_pages(void **state)
{
	rig_start();
	for (const char *name = "dbca"; *name; name++)
		call("PUT", text_of("/playlists/%c", *name), EMPTY);
	assert_json_has(call("GET", "/playlists?limit=2", NULL),
		"{'items': [{'name': 'a'}, {'name': 'b'}], 'next': 'b'}");
	call("DELETE", "/playlists/b", NULL);
	assert_json_has(call("GET", "/playlists?limit=2&after=b", NULL),
		"{'items': [{'name': 'c'}, {'name': 'd'}], 'next': null}");
	assert_contains(request("GET", "/playlists?limit=0", NULL)->detail, "limit is \"0\"");

	call("PUT", "/walls/w", "{'width': 12, 'height': 1, 'grid': {'columns': 12, 'rows': 1}}");
	assert_json_has(call("GET", "/walls/w/panels?after=9&limit=1", NULL),
		"{'items': [{'number': 10}], 'next': 10}");
}

/* HTTP/1.0, so that the lines come without chunking. */
static FILE *listen_to(const char *path, const char *token)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
		.sin_port = htons(strtol(strchr(rig.http, ':') + 1, NULL, 10)),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	struct timeval patience = { .tv_sec = PATIENCE_NS / NS_PER_S };
	int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
	assert_int_equal(connect(fd, (struct sockaddr *)&address, sizeof address), 0);
	dprintf(fd, "GET /api/v1%s HTTP/1.0\r\nAuthorization: Bearer %s\r\n\r\n", path, token);
	return fdopen(fd, "r");
}

/* The data of the next event with this name, or NULL if the stream ends first. */
static const char *next_event(FILE *stream, const char *name)
{
	int64_t deadline_ns = clock_monotonic_ns() + PATIENCE_NS;
	char line[4096];

	while (fgets(line, sizeof line, stream)) {
		assert_true(clock_monotonic_ns() < deadline_ns);
		if (strcmp(line, text_of("event: %s\n", name)) == 0 &&
			fgets(line, sizeof line, stream))
			return text_of("%s", line);
	}
	assert_true(feof(stream));
	return NULL;
}

static void events_tell_of_changes_and_of_nodes(void **state)
{
	rig_start();

	FILE *stream = listen_to("/events",
		json_string_value(
			json_object_get(call("PUT", "/tokens/t", "{'role': 'viewer'}"), "token")));

	assert_contains(next_event(stream, "nodes"), "data: {\"items\": []}");
	call("PUT", "/tokens/for-admins-only", "{'role': 'viewer'}");

	const char *tag =
		reply_header(request("PUT", "/walls/w", "{'width': 8, 'height': 8}"), "ETag");

	assert_string_equal(next_event(stream, "change"),
		text_of("data: {\"action\": \"created\", \"kind\": \"wall\", \"name\": \"w\", "
			"\"etag\": \"\\\"%.16s\\\"\"}\n",
			tag + 1));
	call("DELETE", "/walls/w", NULL);
	assert_contains(next_event(stream, "change"), "\"deleted\"");

	rig_node("a", "hub75");
	AWAIT(strstr(next_event(stream, "nodes"), "\"online\": true"));
	call("DELETE", "/tokens/t", NULL);
	assert_null(next_event(stream, "none"));
	fclose(stream);
}

static void a_listener_can_ask_for_changes_only(void **state)
{
	rig_start();
	assert_contains(request("GET", "/events?nodes=some", NULL)->detail, "Use all or changes");

	FILE *stream = listen_to("/events?nodes=changes", rig.token);

	assert_contains(next_event(stream, "nodes"), "data: {\"items\": []}");

	struct child *node = rig_node("a", "hub75");

	AWAIT(strstr(next_event(stream, "node_changes"), "\"online\":true"));
	AWAIT(strstr(next_event(stream, "node_changes"), "[{\"name\":\"a\",\"frames_shown\":"));
	rig_stop(node, SIGTERM);
	AWAIT(strstr(next_event(stream, "node_changes"), "\"online\":false"));
	call("DELETE", "/nodes/a", NULL);
	AWAIT(strstr(next_event(stream, "node_changes"), "{\"deleted\":[\"a\"],\"items\":[]}"));
	fclose(stream);
}

static void an_open_stream_does_not_keep_the_server_up(void **state)
{
	rig_start();

	FILE *stream = listen_to("/events", rig.token);

	assert_non_null(next_event(stream, "nodes"));
	rig_stop(&rig.server, SIGTERM);
	fclose(stream);
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(a_stale_edit_is_refused);
	TEST(lists_come_in_pages);
	TEST(events_tell_of_changes_and_of_nodes);
	TEST(a_listener_can_ask_for_changes_only);
	TEST(an_open_stream_does_not_keep_the_server_up);
	return tests_run();
}
