/* Turns one input's packets into whole pictures. It does no I/O and reads no clock. */
#pragma once

#include "proto/os/clock.h"
#include "server/live/protocol.h"

/* A sender, or its syncs, are given up after this much silence. */
#define SENDER_LOSS_NS (2500 * NS_PER_MS)

struct traffic {
	int64_t packets, frames;
	int64_t malformed, refused, ignored; /* each is among the packets */
	const char *last_dropped;            /* why; NULL if none was */
};

struct receiver {
	const struct input *input;
	const struct protocol *protocol;
	struct rect area;
	struct traffic traffic;

	/* A take-over starts these afresh. */
	struct image *picture; /* being put together */
	void *state;           /* the protocol's */
	int64_t ends_ns, due_ns;
	int sync_universe; /* the last that was named */

	struct in6_addr sender; /* of the last pixels */
	bool active;            /* it has a picture for the wall */
	struct image *ready;    /* a whole picture, for the owner to take */
};

/* The input must outlast the receiver. */
void receiver_init(struct receiver *receiver, const struct input *input, struct rect area);
/* Gives the wall back, and frees all that the receiver has. It can still take packets. */
void receiver_end(struct receiver *receiver);

/* False, and counted, if the input does not list the sender. */
bool receiver_admit(struct receiver *receiver, const struct in6_addr *sender);
void receiver_take(
	struct receiver *receiver, const struct packet *packet, const struct arrival *arrival);
/* Does what is due, and returns when to call again: INT64_MAX for never. */
int64_t receiver_tick(struct receiver *receiver, int64_t now_ns);

/* For protocols. Copies bytes into the picture, and drops those beyond it. */
void receiver_write(struct receiver *receiver, size_t offset, struct bytes data);
/* The picture is whole; or it is to be shown by then, whole or not. */
void receiver_show(struct receiver *receiver);
void receiver_show_by(struct receiver *receiver, int64_t due_ns);
/* Puts off the timeout, as every packet of pixels does that is taken. */
void receiver_stay(struct receiver *receiver, int64_t now_ns);
