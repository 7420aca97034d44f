/* Tells systemd that the program is ready, and still alive: the datagrams of sd_notify(3). */
#pragma once

#include <sys/socket.h>
#include <sys/un.h>

#include "proto/os/clock.h"

struct watchdog {
	struct sockaddr_un address;
	socklen_t address_size; /* 0 when nobody listens */
	int64_t interval_ns;    /* 0 when nobody wants pings */
	int64_t due_ns;
};

/* Says that the program is ready. Outside a service manager, it and the rest do nothing. */
void watchdog_start(struct watchdog *watchdog, int64_t now_ns);
/* True once in each interval: time to see that all is alive, and only then to ping. */
bool watchdog_is_due(struct watchdog *watchdog, int64_t now_ns);
void watchdog_ping(const struct watchdog *watchdog);
