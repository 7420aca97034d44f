/* The conversation with nodes. It knows no socket and no thread; the link gives it both. */
#pragma once

#include "server/link/node_registration.h"
#include "server/link/peers.h"

struct transport {
	/* Returns the message's size, or 0 if the connection is closed or full. Never waits. */
	size_t (*send)(
		void *context, const struct connection *connection, const struct message *message);
	/* Has a node saved. node_protocol_decided() then hears how that went. */
	void (*save)(void *context, const struct sender *sender, const struct resource *node,
		unsigned codecs);
	void *context;
};

/* It starts as zeros, but for the first five. */
struct node_protocol {
	struct transport transport;
	const struct clocks *clocks;
	const struct join_key *join_key;
	int64_t lead_ns, clock_id;

	const struct node_map *nodes;
	struct peers peers;
	int64_t refusal_logged_ns;

	int64_t transfer_ns; /* when transfer_send() next has something to do */
	int64_t piece_sent_ns;
	size_t piece_turn; /* the peer that is served first */
};

/* Takes the caller's hold on a newer map, and tells nodes what changed for them. */
void node_protocol_follow(struct node_protocol *protocol, const struct node_map *nodes);
void node_protocol_finish(struct node_protocol *protocol);
void node_protocol_hello(
	struct node_protocol *protocol, const struct sender *sender, const struct hello *hello);
void node_protocol_decided(struct node_protocol *protocol, const struct application *application);
void node_protocol_heartbeat(struct node_protocol *protocol, const struct sender *sender,
	const struct heartbeat *heartbeat, int64_t received_ns);
/* Takes the tile packet. */
void node_protocol_deliver(struct node_protocol *protocol, struct tile_packet *packet);
/* Takes silent nodes for gone. */
void node_protocol_expire(struct node_protocol *protocol);
/* False if it could not go. */
bool node_protocol_send(
	struct node_protocol *protocol, struct peer *peer, const struct message *message);
