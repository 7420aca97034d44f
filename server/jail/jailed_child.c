#include "server/jail/jailed_child.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "proto/os/clock.h"
#include "proto/os/file.h"

#define CANCEL_CHECK_MS 50
#define ENVIRONMENT_MAX 16
#define JAILED_SOCKET_FD 1
#define SOCKET_BUFFER_BYTES (4 << 20)

struct jailed_child {
	const struct jail_job *job;
	struct jail_limits limits;
	int file, socket;
	pid_t pid;
	int64_t deadline_ns;
};

/* Only what the loader and the sanitizers read, as the rest may hold secrets. */
static void copy_environment(char *kept[ENVIRONMENT_MAX + 1])
{
	size_t count = 0;

	for (char **entry = environ; *entry && count < ENVIRONMENT_MAX; entry++)
		if (strncmp(*entry, "LD_", 3) == 0 || strstr(*entry, "SAN_OPTIONS="))
			kept[count++] = *entry;
	kept[count] = NULL;
}

/* Sets errno. */
static bool spawn(struct jailed_child *child)
{
	char *environment[ENVIRONMENT_MAX + 1];
	posix_spawn_file_actions_t actions;
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0)
		return false;

	char *argv[] = { (char *)child->job->program,
		xasprintf("%" PRId64, child->limits.memory_bytes), NULL };

	child->socket = ends[0];
	setsockopt(ends[1], SOL_SOCKET, SO_SNDBUF, &(int){ SOCKET_BUFFER_BYTES }, sizeof(int));
	copy_environment(environment);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, child->file, JAILED_FILE_FD);
	posix_spawn_file_actions_adddup2(&actions, ends[1], JAILED_SOCKET_FD);
	posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);

	int cause = posix_spawn(&child->pid, "/proc/self/exe", &actions, NULL, argv, environment);

	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	free(argv[1]);
	errno = cause;
	return cause == 0;
}

struct jailed_child *jailed_child_start(
	const struct jail_job *job, const char *path, struct jail_limits limits, struct error *err)
{
	struct jailed_child *child = xcalloc(1, sizeof *child);

	*child = (struct jailed_child){ job, limits, .file = open(path, O_RDONLY | O_CLOEXEC),
		.socket = -1 };
	if (child->file < 0)
		error_format(err, ERROR_SYSTEM, "The file cannot be opened: %m.");
	else if (!spawn(child))
		error_format(
			err, ERROR_UNAVAILABLE, "No %s can be started: %m. Try again.", job->noun);
	else
		return child;
	jailed_child_stop(child);
	return NULL;
}

void jailed_child_stop(struct jailed_child *child)
{
	if (!child)
		return;
	if (child->pid > 0) {
		kill(child->pid, SIGKILL);
		while (waitpid(child->pid, NULL, 0) < 0 && errno == EINTR)
			continue;
	}
	if (child->socket >= 0)
		close(child->socket);
	if (child->file >= 0)
		close(child->file);
	free(child);
}

pid_t jailed_child_pid(const struct jailed_child *child)
{
	return child->pid;
}

bool jailed_child_broke(const struct jailed_child *child, struct error *err)
{
	return error_set(err, ERROR_UNSUPPORTED,
		"Its %s crashed, was killed, or needed over %" PRId64 " MiB of memory. %s",
		child->job->noun, child->limits.memory_bytes >> 20, child->job->if_broken);
}

static bool await(const struct jailed_child *child, struct error *err)
{
	struct pollfd readable = { .fd = child->socket, .events = POLLIN };

	do {
		if (child->limits.cancel && *child->limits.cancel)
			return error_set(
				err, ERROR_UNAVAILABLE, "%s was stopped.", child->job->activity);
		if (clock_monotonic_ns() > child->deadline_ns)
			return error_set(err, ERROR_TOO_LARGE, "%s took over %" PRId64 " s. %s",
				child->job->activity, child->limits.patience_s,
				child->job->if_slow);
	} while (poll(&readable, 1, CANCEL_CHECK_MS) <= 0);
	return true;
}

bool jailed_child_receive(
	const struct jailed_child *child, void *data, size_t size, struct error *err)
{
	for (size_t done = 0; done < size;) {
		if (!await(child, err))
			return false;

		ssize_t got = read(child->socket, (char *)data + done, size - done);

		if (got <= 0)
			return jailed_child_broke(child, err);
		done += got;
	}
	return true;
}

bool jailed_child_send(
	struct jailed_child *child, const void *request, size_t size, struct error *err)
{
	child->deadline_ns = clock_monotonic_ns() + child->limits.patience_s * NS_PER_S;
	return send(child->socket, request, size, MSG_NOSIGNAL | MSG_DONTWAIT) == (ssize_t)size ||
		jailed_child_broke(child, err);
}

/* The second argument is the memory limit in bytes. */
bool jailed_self_is(const struct jail_job *job, int argc, char **argv)
{
	return argc == 2 && strcmp(argv[0], job->program) == 0;
}

/* A child that is stuck would not notice that the server has gone. */
static void *watch_the_server(void *unused)
{
	while (poll(&(struct pollfd){ .fd = JAILED_SOCKET_FD }, 1, -1) <= 0)
		continue;
	_exit(0);
}

bool jailed_self_confine(const struct jail_job *job, char **argv, struct error *err)
{
	prctl(PR_SET_NAME, job->noun);

	bool confined = jail_enter(job, strtoll(argv[1], NULL, 10), err);

	pthread_create(&(pthread_t){ 0 }, NULL, watch_the_server, NULL);
	return confined;
}

void jailed_self_receive(void *request, size_t size)
{
	if (read(JAILED_SOCKET_FD, request, size) != (ssize_t)size)
		_exit(0);
}

void jailed_self_send(const void *data, size_t size)
{
	if (!file_write_all(JAILED_SOCKET_FD, data, size))
		_exit(1);
}
