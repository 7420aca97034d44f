#include "tests/system/rig.h"

#include <glob.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/file.h"
#include "tests/system/client.h"

struct rig rig;

static void read_line(const char *label, char *value, size_t size)
{
	child_await_output(&rig.server, label);

	const char *start = strstr(child_output(&rig.server), label) + strlen(label);

	snprintf(value, size, "%.*s", (int)strcspn(start, "\n"), start);
}

void rig_start(void)
{
	rig_start_with("");
}

void rig_start_with(const char *settings)
{
	struct error err;
	size_t size;

	CHILD_START(&rig.server, "LAMPWALL_SERVER", "--data", scratch_path("data"), "--http",
		rig.http[0] ? rig.http : "127.0.0.1:0", "--link",
		rig.link[0] ? rig.link : "tcp://127.0.0.1:0", "--config",
		scratch_file("server.conf", settings, strlen(settings)));
	read_line(rig.trusted ? "http: https://" : "http: http://", rig.http, sizeof rig.http);
	read_line("link: ", rig.link, sizeof rig.link);

	char *token = file_read(scratch_path("data/admin.token"), sizeof rig.token, &size, &err);

	assert_ok(token, &err);
	snprintf(rig.token, sizeof rig.token, "%.*s", (int)strcspn(token, "\n"), token);
	free(token);
	rig.join_key = scratch_path("data/join.key");
}

void rig_stop(struct child *child, int signal_number)
{
	if (signal_number == SIGKILL)
		child_kill(child);
	else if (child_finish(child, signal_number) != 0)
		fail_now("It did not stop cleanly:\n%s", child_output(child));
}

struct child *rig_launch_node(const char *name, const char *state, const char *board)
{
	assert_true(rig.node_count < RIG_MAX_NODES);

	struct child *node = &rig.nodes[rig.node_count++];

	CHILD_START(node, "LAMPWALL_NODE", "--name", name, "--server", rig.link, "--join-key-file",
		rig.join_key, "--state", scratch_path("node-%s", state), "--board", board);
	return node;
}

struct child *rig_node(const char *name, const char *board)
{
	struct child *node = rig_launch_node(name, name, board);

	await_json(path_of("/nodes/%s", name), "{'online': true}");
	return node;
}

pid_t thread_named(pid_t pid, const char *name)
{
	glob_t found;
	pid_t thread = 0;

	assert_int_equal(glob(text_of("/proc/%d/task/*/comm", pid), 0, NULL, &found), 0);
	for (size_t i = 0; !thread && i < found.gl_pathc; i++) {
		struct error err;
		size_t size;
		char *text = file_read(found.gl_pathv[i], 64, &size, &err);

		if (text && strcmp(text, text_of("%s\n", name)) == 0)
			thread = (pid_t)strtol(basename(dirname(found.gl_pathv[i])), NULL, 10);
		free(text);
	}
	globfree(&found);
	assert_true(thread > 0);
	return thread;
}

/* A failed assertion here would leave the others running. */
static bool stops_cleanly(struct child *child)
{
	if (child->pid <= 0)
		return true;
	kill(child->pid, SIGCONT);
	kill(child->pid, SIGTERM);

	bool clean = child_wait(child) == 0;

	if (!clean)
		print_error("It did not stop cleanly:\n%s\n", child_output(child));
	child_kill(child);
	return clean;
}

int rig_teardown(void **state)
{
	bool clean = stops_cleanly(&rig.server);

	for (size_t i = 0; i < rig.node_count; i++)
		clean &= stops_cleanly(&rig.nodes[i]);
	memset(&rig, 0, sizeof rig);
	client_clear();
	scratch_clear();
	return clean ? 0 : -1;
}
