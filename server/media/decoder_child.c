#include "server/media/decoder_child.h"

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

struct decoder_child {
	struct decoder_child_limits limits;
	int file, socket;
	pid_t pid;
	int64_t deadline_ns;
};

/*
 * A child is this same program started again, since a process with threads cannot safely fork.
 * Turning aside before main() makes that work in whatever links this file, wherever it is
 * installed. glibc gives constructors main()'s arguments.
 */
__attribute__((constructor)) static void become_decoder_child(int argc, char **argv)
{
	if (argc == 2 && strcmp(argv[0], DECODER_PROGRAM) == 0)
		decode_requests_serve(strtoll(argv[1], NULL, 10));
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
static bool spawn(struct decoder_child *child)
{
	char *environment[ENVIRONMENT_MAX + 1];
	posix_spawn_file_actions_t actions;
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0)
		return false;

	char *argv[] = { DECODER_PROGRAM, xasprintf("%" PRId64, child->limits.memory_bytes), NULL };

	child->socket = ends[0];
	setsockopt(ends[1], SOL_SOCKET, SO_SNDBUF, &(int){ SOCKET_BUFFER_BYTES }, sizeof(int));
	copy_environment(environment);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, child->file, DECODER_FILE_FD);
	posix_spawn_file_actions_adddup2(&actions, ends[1], DECODER_SOCKET_FD);
	posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);

	int cause = posix_spawn(&child->pid, "/proc/self/exe", &actions, NULL, argv, environment);

	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	free(argv[1]);
	errno = cause;
	return cause == 0;
}

struct decoder_child *decoder_child_start(
	const char *path, struct decoder_child_limits limits, struct error *err)
{
	struct decoder_child *child = xcalloc(1, sizeof *child);

	*child = (struct decoder_child){ limits, .file = open(path, O_RDONLY | O_CLOEXEC),
		.socket = -1 };
	if (child->file < 0)
		error_format(err, ERROR_SYSTEM, "The file cannot be opened: %m.");
	else if (!spawn(child))
		error_format(err, ERROR_UNAVAILABLE, "No decoder can be started: %m. Try again.");
	else
		return child;
	decoder_child_stop(child);
	return NULL;
}

void decoder_child_stop(struct decoder_child *child)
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

pid_t decoder_child_pid(const struct decoder_child *child)
{
	return child->pid;
}

static bool broke(const struct decoder_child *child, struct error *err)
{
	return error_set(err, ERROR_UNSUPPORTED,
		"Its decoder crashed, was killed, or needed over %" PRId64
		" MiB of memory. Save the file again, or scale it down.",
		child->limits.memory_bytes >> 20);
}

static bool await(const struct decoder_child *child, struct error *err)
{
	struct pollfd readable = { .fd = child->socket, .events = POLLIN };

	do {
		if (child->limits.cancel && *child->limits.cancel)
			return error_set(err, ERROR_UNAVAILABLE, "Decoding was stopped.");
		if (clock_monotonic_ns() > child->deadline_ns)
			return error_set(err, ERROR_TOO_LARGE,
				"Decoding took over %" PRId64
				" s. Make the file smaller or shorter.",
				child->limits.patience_s);
	} while (poll(&readable, 1, CANCEL_CHECK_MS) <= 0);
	return true;
}

static bool take(const struct decoder_child *child, void *data, size_t size, struct error *err)
{
	for (size_t done = 0; done < size;) {
		if (!await(child, err))
			return false;

		ssize_t got = read(child->socket, (char *)data + done, size - done);

		if (got <= 0)
			return broke(child, err);
		done += got;
	}
	return true;
}

static bool ask(struct decoder_child *child, const struct decode_request *request,
	struct decode_result *result, struct error *err)
{
	child->deadline_ns = clock_monotonic_ns() + child->limits.patience_s * NS_PER_S;
	if (send(child->socket, request, sizeof *request, MSG_NOSIGNAL | MSG_DONTWAIT) !=
		sizeof *request)
		return broke(child, err);
	if (!take(child, result, sizeof *result, err))
		return false;

	enum error_code code = result->err.code;

	return code == ERROR_NONE ||
		error_set(err,
			code == ERROR_TOO_LARGE || code == ERROR_SYSTEM ? code : ERROR_UNSUPPORTED,
			"%.*s", (int)sizeof result->err.message - 1, result->err.message);
}

bool decoder_child_examine(struct decoder_child *child, struct findings *found, struct error *err)
{
	struct decode_result result;

	if (!ask(child, &(struct decode_request){ .kind = DECODE_EXAMINE }, &result, err))
		return false;
	*found = result.found;
	return true;
}

static bool take_image(const struct decoder_child *child, struct image *image, struct error *err)
{
	return !image || take(child, image->pixels, image->stride * image->height, err);
}

struct clip_frame *decoder_child_make_frame(
	struct decoder_child *child, const struct clip *clip, int64_t offset_us, struct error *err)
{
	/* A picture is one frame drawn many times, so packing it would cost more than it saves. */
	struct decode_request request = { DECODE_FRAME, { clip->width, clip->height }, clip->fit,
		offset_us, .may_pack = clip->duration_us > 0 };
	struct decode_result result;

	if (!ask(child, &request, &result, err))
		return NULL;

	int width = result.size.width, height = result.size.height;

	if (width < 1 || width > clip->width || height < 1 || height > clip->height ||
		result.packed_size > (size_t)width * height * 3) {
		broke(child, err);
		return NULL;
	}

	struct clip_frame *frame = result.packed_size
		? clip_frame_create_packed(width, height, result.packed_size)
		: clip_frame_create(image_create(width, height),
			  result.has_alpha ? image_create(width, height) : NULL);

	frame->from_us = CLAMP(result.from_us, 0, offset_us);
	frame->until_us = CLAMP(result.until_us, offset_us + 1, clip_lap_us(clip));
	if (take(child, frame->packed, frame->packed_size, err) &&
		take_image(child, frame->color, err) && take_image(child, frame->alpha, err))
		return frame;
	clip_frame_release(frame);
	return NULL;
}
