#include "server/frontends/device.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "proto/os/clock.h"

#define LOOK_EVERY_NS (500 * NS_PER_MS)

struct device {
	const char *path;
	const struct device_user *user;
	void *context;
	int fd, stop_fd;
	struct stat opened;
	struct error told; /* so that a lasting fault is logged once */
	pthread_t thread;
};

static void detach(struct device *device, const char *cause)
{
	if (device->fd >= 0)
		close(device->fd);
	device->fd = -1;
	if (strcmp(cause, device->told.message) != 0)
		log_warn("Waiting for the %s %s: %s", device->user->noun, device->path, cause);
	error_format(&device->told, ERROR_UNAVAILABLE, "%s", cause);
}

static bool attach(struct device *device, struct error *err)
{
	/* For writing too, which keeps a FIFO from ending with each of its writers. */
	device->fd = open(device->path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	if (device->fd < 0 || fstat(device->fd, &device->opened) != 0)
		return error_set(err, ERROR_UNAVAILABLE, "%m. %s",
			errno == EACCES ? "Add the server's user to the device's group."
					: "Plug it in, or correct the path.");
	if (!S_ISCHR(device->opened.st_mode) && !S_ISFIFO(device->opened.st_mode))
		return error_set(err, ERROR_INVALID, "It is not a device. Name one under /dev.");
	return device->user->attach(device->context, device->fd, err);
}

/* A path such as /dev/input/by-id/… can pass to another device. */
static void look(struct device *device)
{
	struct error err;
	struct stat now;

	if (device->fd >= 0) {
		if (stat(device->path, &now) != 0 || now.st_ino != device->opened.st_ino ||
			now.st_dev != device->opened.st_dev)
			detach(device, "It was unplugged.");
	} else if (attach(device, &err)) {
		log_info("Reading the %s %s", device->user->noun, device->path);
		device->told.message[0] = '\0';
	} else {
		detach(device, err.message);
	}
}

static size_t receive(struct device *device, uint8_t *buffer, size_t room)
{
	ssize_t size = read(device->fd, buffer, room);

	if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR))
		detach(device, "It was unplugged.");
	return MAX(size, 0);
}

static void *run(void *context)
{
	struct device *device = context;
	int64_t look_ns = 0, due_ns = INT64_MAX;
	uint8_t buffer[4096];

	for (;;) {
		int64_t now_ns = clock_monotonic_ns();

		if (now_ns >= look_ns) {
			look(device);
			look_ns = now_ns + LOOK_EVERY_NS;
		}

		struct pollfd fds[] = { { device->stop_fd, POLLIN, 0 }, { device->fd, POLLIN, 0 } };
		int64_t wait_ns = MAX(MIN(look_ns, due_ns) - now_ns, 0);

		poll(fds, ARRAY_LEN(fds), (int)((wait_ns + NS_PER_MS - 1) / NS_PER_MS));
		if (fds[0].revents)
			return NULL;

		size_t size = fds[1].revents ? receive(device, buffer, sizeof buffer) : 0;

		due_ns = device->user->take(device->context, device->fd,
			(struct bytes){ buffer, size }, clock_monotonic_ns());
	}
}

struct device *device_create(
	const char *path, const struct device_user *user, void *context, struct error *err)
{
	int stop_fd = eventfd(0, EFD_CLOEXEC);

	if (stop_fd < 0) {
		error_format(err, ERROR_SYSTEM, "Cannot watch the %s: %m.", user->noun);
		return NULL;
	}

	struct device *device = xcalloc(1, sizeof *device);

	*device = (struct device){ path, user, context, .fd = -1, .stop_fd = stop_fd };
	device->thread = xthread(user->noun, run, device);
	return device;
}

void device_destroy(struct device *device)
{
	if (!device)
		return;
	eventfd_write(device->stop_fd, 1);
	pthread_join(device->thread, NULL);
	if (device->fd >= 0)
		close(device->fd);
	close(device->stop_fd);
	free(device);
}
