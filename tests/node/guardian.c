/* However the node ends or stalls, the board goes dark. */
#include "node/display/guardian.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/child.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define GPSET0 (0x1c / 4)
#define OE_PIN (1 << 18)

static struct child node;
static volatile uint32_t *registers;
/* The node and its guardian inherit the writing end, so it closes when both have gone. */
static int alive[2];

static bool all_have_gone(void)
{
	return poll(&(struct pollfd){ .fd = alive[0], .events = POLLIN }, 1, 0) > 0;
}

/* Raising OE was the last thing done. So narrow a board is lit nearly all the time. */
static bool is_dark(void)
{
	return registers[GPSET0] == OE_PIN;
}

static const char *make_registers(void)
{
	static const char zeros[4096];
	const char *path = scratch_file("registers", zeros, sizeof zeros);
	int fd = open(path, O_RDWR | O_CLOEXEC);

	registers = mmap(NULL, sizeof zeros, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	close(fd);
	assert_int_equal(pipe(alive), 0);
	return path;
}

static void await_scanning(void)
{
	AWAIT(registers[GPSET0] && !is_dark());
}

static void start_node(void)
{
	char *port = xasprintf("rpi:%s,model=1", make_registers());

	CHILD_START(&node, "LAMPWALL_NODE", "--board=hub75:4x2", "--port", port,
		"--scan-priority=0", "--show", scratch_file("white.ppm", "P3 1 1 1 1 1 1", 14));
	close(alive[1]);
	free(port);
	await_scanning();
}

static const struct ending {
	const char *name;
	int signal;
	bool orderly;
} endings[] = {
	{ "SIGTERM", SIGTERM, true },
	{ "SIGINT", SIGINT, true },
	{ "SIGHUP", SIGHUP, true },
	{ "SIGQUIT", SIGQUIT, true },
	{ "SIGUSR1", SIGUSR1, false },
	{ "SIGABRT", SIGABRT, false },
	{ "SIGSEGV", SIGSEGV, false },
	{ "SIGBUS", SIGBUS, false },
	{ "SIGFPE", SIGFPE, false },
	{ "SIGILL", SIGILL, false },
	{ "SIGKILL", SIGKILL, false },
};

static void ends_dark(void **state)
{
	const struct ending *row = *state;

	start_node();
	kill(node.pid, row->signal);
	assert_int_equal(child_wait(&node) == 0, row->orderly);
	AWAIT(all_have_gone());
	assert_true(is_dark());
}

static void a_stopped_node_is_dark_until_it_continues(void **state)
{
	start_node();
	kill(node.pid, SIGSTOP);
	assert_int_equal(waitpid(node.pid, NULL, WUNTRACED), node.pid);
	registers[GPSET0] = 0;
	AWAIT(is_dark());
	kill(node.pid, SIGCONT);
	await_scanning();
	assert_int_equal(child_finish(&node, SIGTERM), 0);
	assert_true(all_have_gone());
}

static void *overflow_the_stack(void *depth)
{
	volatile char frame[512] = { 1 };

	if (frame[0])
		overflow_the_stack((char *)frame);
	return frame[1] ? depth : NULL;
}

/* Leaves the row lit for good, while a second thread crashes. */
static _Noreturn void crash_while_lit(const char *path)
{
	struct error err;
	struct spec spec;
	struct board *board = board_create("hub75", &err);
	const struct port_driver *driver =
		port_parse(&spec, xasprintf("rpi:%s,model=1", path), &err);
	struct port *port = board_connect(board, driver, &spec, &err);

	signal(SIGSEGV, SIG_DFL);
	guardian_start(board, port, &err);
	registers[GPSET0] = 0;
	pthread_join(xthread("crash", overflow_the_stack, NULL), NULL);
	_exit(0);
}

static void a_stack_overflow_in_another_thread_ends_dark(void **state)
{
	const char *path = make_registers();

	node.pid = fork();
	if (node.pid == 0)
		crash_while_lit(path);
	close(alive[1]);
	assert_int_not_equal(child_wait(&node), 0);
	AWAIT(all_have_gone());
	assert_true(is_dark());
}

static const struct numbering {
	const char *name;
	size_t sequence_at, red_at;
} numberings[] = {
	{ "e131:1x1,sync=no", 111, 126 },
	{ "artnet:1x1,sync=no", 12, 18 },
	{ "ddp:1x1", 1, 10 },
};

static void black_after_a_crash_has_the_next_number(void **state)
{
	const struct numbering *row = *state;
	struct sockaddr_in address = { AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0), last = 0;
	uint8_t packet[200] = { 0 };
	char port[40];

	make_registers();
	assert_int_equal(bind(fd, (struct sockaddr *)&address, sizeof address), 0);
	getsockname(fd, (struct sockaddr *)&address, &(socklen_t){ sizeof address });
	snprintf(port, sizeof port, "udp:127.0.0.1:%d", ntohs(address.sin_port));
	CHILD_START(&node, "LAMPWALL_NODE", "--board", row->name, "--port", port, "--show",
		scratch_file("white.ppm", "P3 1 1 1 1 1 1", 14));
	close(alive[1]);
	do {
		AWAIT(recv(fd, packet, sizeof packet, MSG_DONTWAIT) > 0);
		assert_int_equal(packet[row->sequence_at], ++last);
		kill(node.pid, SIGKILL);
	} while (packet[row->red_at]);
	assert_true(last > 1);
	AWAIT(all_have_gone());
	close(fd);
}

static int clean_up(void **state)
{
	child_kill(&node);
	close(alive[0]);
	munmap((void *)registers, 4096);
	scratch_clear();
	return 0;
}

int main(void)
{
	setrlimit(RLIMIT_CORE, &(struct rlimit){ 0, 0 });
	signal(SIGHUP, SIG_DFL);
	tests_set_teardown(clean_up);
	TEST_ROWS(ends_dark, endings);
	TEST(a_stopped_node_is_dark_until_it_continues);
	TEST(a_stack_overflow_in_another_thread_ends_dark);
	TEST_ROWS(black_after_a_crash_has_the_next_number, numberings);
	return tests_run();
}
