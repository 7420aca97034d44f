/* A socket that inputs listen on, and the connections that it has accepted. */
#pragma once

#include "server/live/receiver.h"

#define LIVE_SOCKET_MAX_CALLERS 16

struct live_socket {
	struct live_socket *next;
	const struct input *founder; /* whose protocol and address it has; held */
	int poller;                  /* the epoll set that its descriptors are in */
	int socket;                  /* -1 while it is closed */
	struct endpoint bound;
	struct caller *callers[LIVE_SOCKET_MAX_CALLERS];

	struct receiver *receivers[INPUTS_MAX]; /* each gets every packet */
	size_t receiver_count;
};

/* Starts closed. */
struct live_socket *live_socket_create(const struct input *input, int poller);
void live_socket_destroy(struct live_socket *live_socket);
/* Whether an input can listen through it. */
bool live_socket_suits(const struct live_socket *live_socket, const struct input *input);
/* Whether it is open on a port that the input asks for. */
bool live_socket_has_port(const struct live_socket *live_socket, const struct input *input);

/* Does nothing if it is open. */
bool live_socket_open(struct live_socket *live_socket, struct error *err);
void live_socket_close(struct live_socket *live_socket);
/* Reads a little of what waits on a descriptor, if that is one of its own. It never blocks. */
void live_socket_serve(struct live_socket *live_socket, int fd);
