/* The test stands in for systemd, and hangs one thread at a time as a debugger would. */
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/system/client.h"

#define TIMEOUT_US "400000"
/* Several times the longest that a live program goes without a ping. */
#define SILENCE_MS 1000
/* One for the turn before the hang, and one that was on its way. */
#define LATE_PINGS 2

static int manager = -1;
static pid_t hung;

/* For the programs that start next. A name that starts with @ is in the abstract namespace. */
static void listen_at(const char *name)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	assert_true(strlen(name) < sizeof address.sun_path);
	memcpy(address.sun_path, name, strlen(name));
	if (*name == '@')
		address.sun_path[0] = '\0';
	manager = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	assert_return_code(bind(manager, (struct sockaddr *)&address,
				   offsetof(struct sockaddr_un, sun_path) + strlen(name)),
		0);
	setenv("NOTIFY_SOCKET", name, 1);
	setenv("WATCHDOG_USEC", TIMEOUT_US, 1);
}

/* Empty if nothing comes in time. */
static const char *hear(int timeout_ms)
{
	char text[64] = "";

	if (poll(&(struct pollfd){ .fd = manager, .events = POLLIN }, 1, timeout_ms) > 0)
		assert_true(recv(manager, text, sizeof text - 1, 0) > 0);
	return text_of("%s", text);
}

static void expect(const char *state)
{
	assert_string_equal(hear(PATIENCE_NS / NS_PER_MS), state);
}

static void hang(pid_t thread)
{
	assert_return_code(ptrace(PTRACE_SEIZE, thread, NULL, NULL), 0);
	hung = thread;
	assert_return_code(ptrace(PTRACE_INTERRUPT, thread, NULL, NULL), 0);
	assert_int_equal(waitpid(thread, NULL, __WALL), thread);
}

static void release(void)
{
	if (hung)
		ptrace(PTRACE_DETACH, hung, NULL, NULL);
	hung = 0;
}

static const struct row {
	const char *name;
	bool node;
	const char *thread; /* NULL for the first, which on a node runs the link */
} rows[] = {
	{ "the server's frame loop", false, "frames" },
	{ "a node's scan", true, "scan" },
	{ "a node's link", true, NULL },
};

static void pings_stop_while_it_hangs(void **state)
{
	const struct row *row = *state;

	if (row->node)
		rig_start();
	listen_at(row->node ? text_of("@lampwall-test-%d", getpid()) : scratch_path("notify"));
	if (!row->node)
		rig_start();

	pid_t pid = row->node ? rig_node("a", "hub75:64x32")->pid : rig.server.pid;

	expect("READY=1");
	for (int i = 0; i < 3; i++)
		expect("WATCHDOG=1");
	hang(row->thread ? thread_named(pid, row->thread) : pid);
	while (*hear(0))
		continue;
	for (int pings = 1; *hear(SILENCE_MS); pings++)
		assert_in_range(pings, 1, LATE_PINGS);
	release();
	expect("WATCHDOG=1");
}

/* Restarting it would not bring the server back, and would lose its picture. */
static void a_node_without_a_server_is_alive(void **state)
{
	rig_start();
	rig_stop(&rig.server, SIGTERM);
	listen_at(scratch_path("notify-alone"));
	rig_launch_node("a", "a", "hub75:64x32");
	expect("READY=1");
	expect("WATCHDOG=1");
}

static void another_process_s_watchdog_gets_no_pings(void **state)
{
	listen_at(scratch_path("notify-other"));
	setenv("WATCHDOG_PID", text_of("%d", getpid()), 1);
	rig_start();
	expect("READY=1");
	assert_string_equal(hear(SILENCE_MS), "");
}

static int teardown(void **state)
{
	release();
	close(manager);
	manager = -1;
	unsetenv("NOTIFY_SOCKET");
	unsetenv("WATCHDOG_PID");
	return rig_teardown(state);
}

int main(void)
{
	TEST_ROWS(pings_stop_while_it_hangs, rows);
	TEST(a_node_without_a_server_is_alive);
	TEST(another_process_s_watchdog_gets_no_pings);
	tests_set_teardown(teardown);
	return tests_run();
}
