#include "proto/os/watchdog.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "proto/base/text.h"

/* So a loop may miss a check or two, as under a burst of load, and not be taken for hung. */
#define CHECKS_PER_TIMEOUT 4

static bool notify(const struct watchdog *watchdog, const char *state)
{
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return false;

	bool sent =
		sendto(fd, state, strlen(state), MSG_NOSIGNAL,
			(const struct sockaddr *)&watchdog->address, watchdog->address_size) > 0;

	close(fd);
	return sent;
}

static bool set_address(struct watchdog *watchdog, const char *name)
{
	size_t length = strlen(name);

	if ((*name != '/' && *name != '@') || length >= sizeof watchdog->address.sun_path)
		return false;
	watchdog->address.sun_family = AF_UNIX;
	memcpy(watchdog->address.sun_path, name, length);
	if (*name == '@')
		watchdog->address.sun_path[0] = '\0';
	watchdog->address_size = offsetof(struct sockaddr_un, sun_path) + length;
	return true;
}

static int64_t read_number(const char *variable, int64_t absent)
{
	const char *text = getenv(variable);
	int64_t number;

	return text && text_to_int(text, &number) ? number : absent;
}

void watchdog_start(struct watchdog *watchdog, int64_t now_ns)
{
	const char *name = getenv("NOTIFY_SOCKET");
	int64_t timeout_us = read_number("WATCHDOG_USEC", 0);

	*watchdog = (struct watchdog){ 0 };
	if (!name || !*name)
		return;
	if (!set_address(watchdog, name) || !notify(watchdog, "READY=1"))
		log_warn("Cannot reach the service manager at NOTIFY_SOCKET, \"%s\".", name);
	/* The timeout may have been meant for the process that started this one. */
	if (timeout_us > 0 && read_number("WATCHDOG_PID", getpid()) == getpid())
		watchdog->interval_ns =
			MIN(timeout_us, 3600 * US_PER_S) * NS_PER_US / CHECKS_PER_TIMEOUT;
	watchdog->due_ns = now_ns + watchdog->interval_ns;
}

bool watchdog_is_due(struct watchdog *watchdog, int64_t now_ns)
{
	if (!watchdog->interval_ns || now_ns < watchdog->due_ns)
		return false;
	watchdog->due_ns = now_ns + watchdog->interval_ns;
	return true;
}

void watchdog_ping(const struct watchdog *watchdog)
{
	if (watchdog->address_size)
		notify(watchdog, "WATCHDOG=1");
}
