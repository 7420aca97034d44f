#include "server/http/listen.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/base/text.h"

static struct addrinfo *resolve(const char *address, struct error *err)
{
	const char *colon = strrchr(address, ':');
	int64_t port;

	if (!colon || colon == address || strchr(address, '/') || !text_to_int(colon + 1, &port) ||
		port < 0 || port > UINT16_MAX) {
		error_format(err, ERROR_INVALID,
			"--http is \"%s\". Write it as ADDRESS:PORT, such as 127.0.0.1:8080.",
			address);
		return NULL;
	}

	bool bracketed = address[0] == '[' && colon[-1] == ']';
	char *host = xasprintf("%.*s", (int)(colon - address) - 2 * bracketed, address + bracketed);
	struct addrinfo hints = { .ai_family = bracketed ? AF_INET6 : AF_INET,
		.ai_socktype = SOCK_STREAM };
	struct addrinfo *found = NULL;
	int failure = getaddrinfo(host, colon + 1, &hints, &found);

	if (failure)
		error_format(err, ERROR_INVALID,
			"--http names \"%s\": %s. Use an address of this machine.", host,
			gai_strerror(failure));
	free(host);
	return found;
}

static void describe(struct listener *listener)
{
	struct sockaddr_storage bound = { 0 };
	socklen_t size = sizeof bound;
	char host[64] = "", port[8] = "";

	getsockname(listener->socket, (struct sockaddr *)&bound, &size);
	getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
		NI_NUMERICHOST | NI_NUMERICSERV);
	snprintf(listener->address, sizeof listener->address,
		bound.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
}

bool listener_open(struct listener *listener, const char *address, struct error *err)
{
	struct addrinfo *place = resolve(address, err);
	int on = 1;

	if (!place)
		return false;

	int fd = socket(place->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	bool ok = fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
		bind(fd, place->ai_addr, place->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0;

	if (ok) {
		listener->socket = fd;
		describe(listener);
	} else {
		error_format(err, ERROR_UNAVAILABLE, "Cannot serve HTTP on %s: %s. %s", address,
			strerror(errno),
			errno == EADDRINUSE
				? "Stop the program that has the port, or give --http another."
				: "Give --http an address of this machine, and a port above 1023.");
		if (fd >= 0)
			close(fd);
	}
	freeaddrinfo(place);
	return ok;
}
