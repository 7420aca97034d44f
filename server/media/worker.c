#include "server/media/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "proto/os/clock.h"

#define CANCEL_CHECK_MS 50
#define ENVIRONMENT_MAX 16
#define SOCKET_BUFFER_BYTES (4 << 20)

struct worker {
	struct worker_limits limits;
	int file, socket;
	pid_t pid;
	int64_t deadline_ns;
};

/*
 * A worker is this same program started again, since a process with threads cannot safely fork.
 * Turning aside before main() makes that work in whatever links this file, wherever it is
 * installed. glibc gives constructors main()'s arguments.
 */
__attribute__((constructor)) static void become_worker(int argc, char **argv)
{
	if (argc == 2 && strcmp(argv[0], ERRAND_PROGRAM) == 0)
		errands_run(strtoll(argv[1], NULL, 10));
}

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
static bool spawn(struct worker *worker)
{
	char *environment[ENVIRONMENT_MAX + 1];
	posix_spawn_file_actions_t actions;
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0)
		return false;

	char *argv[] = { ERRAND_PROGRAM, xasprintf("%" PRId64, worker->limits.memory_bytes), NULL };

	worker->socket = ends[0];
	setsockopt(ends[1], SOL_SOCKET, SO_SNDBUF, &(int){ SOCKET_BUFFER_BYTES }, sizeof(int));
	copy_environment(environment);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, worker->file, ERRAND_FILE_FD);
	posix_spawn_file_actions_adddup2(&actions, ends[1], ERRAND_SOCKET_FD);
	posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);

	int cause = posix_spawn(&worker->pid, "/proc/self/exe", &actions, NULL, argv, environment);

	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	free(argv[1]);
	errno = cause;
	return cause == 0;
}

struct worker *worker_start(const char *path, struct worker_limits limits, struct error *err)
{
	struct worker *worker = xcalloc(1, sizeof *worker);

	*worker = (struct worker){ limits, .file = open(path, O_RDONLY | O_CLOEXEC), .socket = -1 };
	if (worker->file < 0)
		error_format(err, ERROR_SYSTEM, "The file cannot be opened: %m.");
	else if (!spawn(worker))
		error_format(err, ERROR_UNAVAILABLE, "No decoder can be started: %m. Try again.");
	else
		return worker;
	worker_stop(worker);
	return NULL;
}

void worker_stop(struct worker *worker)
{
	if (!worker)
		return;
	if (worker->pid > 0) {
		kill(worker->pid, SIGKILL);
		while (waitpid(worker->pid, NULL, 0) < 0 && errno == EINTR)
			continue;
	}
	if (worker->socket >= 0)
		close(worker->socket);
	if (worker->file >= 0)
		close(worker->file);
	free(worker);
}

pid_t worker_pid(const struct worker *worker)
{
	return worker->pid;
}

static bool broke(const struct worker *worker, struct error *err)
{
	return error_set(err, ERROR_UNSUPPORTED,
		"Its decoder crashed, was killed, or needed over %" PRId64
		" MiB of memory. Save the file again, or scale it down.",
		worker->limits.memory_bytes >> 20);
}

static bool await(const struct worker *worker, struct error *err)
{
	struct pollfd readable = { .fd = worker->socket, .events = POLLIN };

	do {
		if (worker->limits.cancel && *worker->limits.cancel)
			return error_set(err, ERROR_UNAVAILABLE, "Decoding was stopped.");
		if (clock_monotonic_ns() > worker->deadline_ns)
			return error_set(err, ERROR_TOO_LARGE,
				"Decoding took over %" PRId64
				" s. Make the file smaller or shorter.",
				worker->limits.patience_s);
	} while (poll(&readable, 1, CANCEL_CHECK_MS) <= 0);
	return true;
}

static bool take(const struct worker *worker, void *data, size_t size, struct error *err)
{
	for (size_t done = 0; done < size;) {
		if (!await(worker, err))
			return false;

		ssize_t got = read(worker->socket, (char *)data + done, size - done);

		if (got <= 0)
			return broke(worker, err);
		done += got;
	}
	return true;
}

static bool ask(struct worker *worker, const struct errand *errand, struct errand_result *result,
	struct error *err)
{
	worker->deadline_ns = clock_monotonic_ns() + worker->limits.patience_s * NS_PER_S;
	if (send(worker->socket, errand, sizeof *errand, MSG_NOSIGNAL | MSG_DONTWAIT) !=
		sizeof *errand)
		return broke(worker, err);
	if (!take(worker, result, sizeof *result, err))
		return false;

	enum error_code code = result->err.code;

	return code == ERROR_NONE ||
		error_set(err,
			code == ERROR_TOO_LARGE || code == ERROR_SYSTEM ? code : ERROR_UNSUPPORTED,
			"%.*s", (int)sizeof result->err.message - 1, result->err.message);
}

bool worker_examine(struct worker *worker, struct findings *found, struct error *err)
{
	struct errand_result result;

	if (!ask(worker, &(struct errand){ .kind = ERRAND_EXAMINE }, &result, err))
		return false;
	*found = result.found;
	return true;
}

static bool take_image(const struct worker *worker, struct image *image, struct error *err)
{
	return !image || take(worker, image->pixels, image->stride * image->height, err);
}

struct cel *worker_make_cel(
	struct worker *worker, const struct reel *reel, int64_t offset_us, struct error *err)
{
	/* A picture is one cel drawn many times, so packing it would cost more than it saves. */
	struct errand errand = { ERRAND_CEL, { reel->width, reel->height }, reel->fit, offset_us,
		.may_pack = reel->duration_us > 0 };
	struct errand_result result;

	if (!ask(worker, &errand, &result, err))
		return NULL;

	int width = result.size.width, height = result.size.height;

	if (width < 1 || width > reel->width || height < 1 || height > reel->height ||
		result.packed_size > (size_t)width * height * 3) {
		broke(worker, err);
		return NULL;
	}

	struct cel *cel = result.packed_size
		? cel_create_packed(width, height, result.packed_size)
		: cel_create(image_create(width, height),
			  result.has_alpha ? image_create(width, height) : NULL);

	cel->from_us = CLAMP(result.from_us, 0, offset_us);
	cel->until_us = CLAMP(result.until_us, offset_us + 1, reel_lap_us(reel));
	if (take(worker, cel->packed, cel->packed_size, err) &&
		take_image(worker, cel->color, err) && take_image(worker, cel->alpha, err))
		return cel;
	cel_release(cel);
	return NULL;
}
