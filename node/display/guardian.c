#include "node/display/guardian.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* Longer than a whole scan may take without flicker, so no line is this long. */
#define STALL_MS 25

/* In memory that both processes share. */
struct guardian {
	struct tally tally; /* receivers drop a packet that is numbered before the last */
	pid_t pid;
	int lifeline; /* the kernel closes it once the node's last thread has gone */
};

static _Noreturn void watch(
	const struct guardian *guardian, int lifeline, const struct board *board, struct port *port)
{
	int timeout_ms = board_needs_scanning(board, port) ? STALL_MS : -1;
	unsigned seen = 0;
	struct error err;

	prctl(PR_SET_NAME, "lampwall-guard");
	while (poll(&(struct pollfd){ .fd = lifeline, .events = POLLIN }, 1, timeout_ms) <= 0) {
		unsigned lines = guardian->tally.lines;

		if (lines == seen && lines != 0)
			board->driver->darken(board, port);
		seen = lines;
	}
	_exit(!board_disconnect(board, port, &err));
}

/* The child leaves our session, and blocks every signal, so that what ends us spares it. */
static pid_t fork_apart(void)
{
	sigset_t all, before;

	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, &before);

	pid_t pid = fork();

	if (pid == 0)
		setsid();
	else
		sigprocmask(SIG_SETMASK, &before, NULL);
	return pid;
}

static bool spawn(struct guardian *guardian, const struct board *board, struct port *port)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC) < 0)
		return false;

	pid_t pid = fork_apart();

	if (pid == 0) {
		close(ends[1]);
		watch(guardian, ends[0], board, port);
	}
	close(ends[0]);
	if (pid < 0)
		close(ends[1]);
	guardian->pid = pid;
	guardian->lifeline = ends[1];
	return pid > 0;
}

struct guardian *guardian_start(const struct board *board, struct port *port, struct error *err)
{
	struct guardian *guardian = mmap(
		NULL, sizeof *guardian, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (guardian != MAP_FAILED) {
		port->shared_tally = &guardian->tally;
		if (spawn(guardian, board, port))
			return guardian;
		port->shared_tally = NULL;
	}
	error_format(err, ERROR_SYSTEM,
		"Cannot start the process that darkens the board after a crash: %s. Raise the limits "
		"on processes and files.",
		strerror(errno));
	if (guardian != MAP_FAILED)
		munmap(guardian, sizeof *guardian);
	return NULL;
}

void guardian_dismiss(struct guardian *guardian)
{
	if (!guardian)
		return;
	kill(guardian->pid, SIGKILL);
	waitpid(guardian->pid, NULL, 0);
	close(guardian->lifeline);
	munmap(guardian, sizeof *guardian);
}
