/* A socket that inputs listen on, and the connections that it has accepted. */
#pragma once

#include "server/live/receiver.h"

#define DOCK_MAX_CALLERS 16

struct dock {
	struct dock *next;
	const struct input *founder; /* whose protocol and address it has; held */
	int poller;                  /* the epoll set that its descriptors are in */
	int socket;                  /* -1 while it is closed */
	struct endpoint bound;
	struct caller *callers[DOCK_MAX_CALLERS];

	struct receiver *receivers[INPUTS_MAX]; /* each gets every packet */
	size_t receiver_count;
};

/* Starts closed. */
struct dock *dock_create(const struct input *input, int poller);
void dock_destroy(struct dock *dock);
/* Whether an input can listen through it. */
bool dock_suits(const struct dock *dock, const struct input *input);
/* Whether it is open on a port that the input asks for. */
bool dock_has_port(const struct dock *dock, const struct input *input);

/* Does nothing if it is open. */
bool dock_open(struct dock *dock, struct error *err);
void dock_close(struct dock *dock);
/* Reads a little of what waits on a descriptor, if that is one of its own. It never blocks. */
void dock_serve(struct dock *dock, int fd);
