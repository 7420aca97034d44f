/* The socket that HTTP listens on. */
#pragma once

#include "proto/base/error.h"

struct listener {
	int socket;
	char address[80]; /* as bound, with the port filled in */
};

/* The address is HOST:PORT or [IPV6]:PORT. Port 0 picks a free one. */
bool listener_open(struct listener *listener, const char *address, struct error *err);
