#include "tests/system/rig.h"

#include <glob.h>
#include <libgen.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "tests/system/client.h"

struct rig rig;

static LIST_OF(int) reservations;

/* Linux gives a bound port to nobody who asks for any, but lets in a listener that names it. */
int rig_reserve_port(void)
{
	struct sockaddr_in address = { AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	socklen_t size = sizeof address;
	int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), on = 1;

	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
		bind(fd, (struct sockaddr *)&address, size) != 0 ||
		getsockname(fd, (struct sockaddr *)&address, &size) != 0)
		fail_now("There is no free port.");
	reservations.at = xrealloc(reservations.at, reservations.count + 1, sizeof fd);
	reservations.at[reservations.count++] = fd;
	return ntohs(address.sin_port);
}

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

	if (!rig.http[0])
		snprintf(rig.http, sizeof rig.http, "127.0.0.1:%d", rig_reserve_port());
	if (!rig.link[0])
		snprintf(rig.link, sizeof rig.link, "tcp://127.0.0.1:%d", rig_reserve_port());
	CHILD_START(&rig.server, "LAMPWALL_SERVER", "--data", scratch_path("data"), "--http",
		rig.http, "--link", rig.link, "--config",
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
	while (reservations.count > 0)
		close(reservations.at[--reservations.count]);
	memset(&rig, 0, sizeof rig);
	client_clear();
	scratch_clear();
	return clean ? 0 : -1;
}
