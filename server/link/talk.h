/* The conversation with nodes. The link's thread runs it, with the link's mutex held. */
#pragma once

#include "server/link/peers.h"
#include "server/link/registrar.h"

struct talk {
	struct router *router;
	struct registrar *registrar;
	const struct join_key *join_key;
	int64_t lead_ns, clock_id;

	const struct snapshot *snapshot;
	struct peers peers;
	int64_t refusal_logged_ns;

	int64_t supply_ns; /* when supply_send() next has something to do */
	int64_t piece_sent_ns;
	size_t piece_turn; /* the peer that is served first */
};

/* Takes the caller's hold on a newer snapshot, and tells nodes what changed for them. */
void talk_follow(struct talk *talk, const struct snapshot *snapshot);
void talk_hello(struct talk *talk, const struct sender *sender, const struct hello *hello);
void talk_decided(struct talk *talk, const struct application *application);
void talk_heartbeat(struct talk *talk, const struct sender *sender,
	const struct heartbeat *heartbeat, int64_t received_ns);
/* Takes the parcel. */
void talk_deliver(struct talk *talk, struct parcel *parcel);
/* Takes silent nodes for gone. */
void talk_expire(struct talk *talk);
/* False if it could not go. */
bool talk_send(struct talk *talk, struct peer *peer, const struct message *message);
