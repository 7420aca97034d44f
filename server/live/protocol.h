/* A protocol is a parser, and the rules by which its packets change a picture. Neither does I/O. */
#pragma once

#include "server/model/input.h"

struct receiver;

enum packet_kind {
	PACKET_MALFORMED,
	PACKET_PARTIAL, /* on a stream: the rest is still to come */
	PACKET_OTHER,   /* sound, but nothing to show */
	PACKET_PIXELS,
	PACKET_SYNC,
	PACKET_END, /* the sender is leaving */
};

/* Each protocol fills what it has. The pointers are into the bytes that were parsed. */
struct packet {
	enum packet_kind kind;
	const char *why; /* it is malformed, or other */
	size_t size;     /* on a stream: how many bytes it takes up */

	struct bytes data;
	int pixel_size;   /* in bytes */
	size_t offset;    /* of the data in the picture, in bytes */
	struct rect area; /* or its place, which may lie outside */
	int layer;
	int universe; /* or channel */
	int sequence, priority;
	const uint8_t *cid; /* E1.31's name for the sender */
	int sync_universe;  /* 0: none */
	bool force_sync, push;
};

/* Where a packet came from, and when on the monotonic clock. */
struct arrival {
	struct endpoint from;
	int64_t at_ns;
};

struct protocol {
	int socket_type; /* 0: it has no socket of its own */
	bool addressed;  /* packets say whom they are for, so inputs can share a port */
	/* A pure function of any bytes: a datagram, or the front of a stream. */
	struct packet (*parse)(struct bytes bytes);

	/* The receiver's state is this much, plus so much for each universe. It starts as zeros. */
	size_t state_size, universe_state_size;
	/* Takes pixels, a sync or an end. Returns NULL, or why the packet is not shown. */
	const char *(*take)(struct receiver *receiver, const struct packet *packet,
		const struct arrival *arrival);
	/* Optional: does what time alone brings about, and returns when there is more to do. */
	int64_t (*tick)(struct receiver *receiver, int64_t now_ns);
	/* Optional: frees what the state points to. */
	void (*finish)(void *state);
};

#define DECLARE_PROTOCOL(file, name, shape) extern const struct protocol file##_protocol;
INPUT_PROTOCOLS(DECLARE_PROTOCOL)

/* In the order of an input's `protocol`. Ends with NULL. */
extern const struct protocol *const protocols[];

static inline struct packet packet_malformed(const char *why)
{
	return (struct packet){ .kind = PACKET_MALFORMED, .why = why };
}

static inline struct packet packet_other(const char *why)
{
	return (struct packet){ .kind = PACKET_OTHER, .why = why };
}
