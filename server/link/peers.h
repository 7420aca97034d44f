/* What the link knows of each node, found by name or by connection. */
#pragma once

#include "server/link/link.h"
#include "server/link/router.h"
#include "server/link/window.h"

struct peer {
	const char *name;
	struct node_status status;
	struct tile_packet *newest; /* kept while the node is away, so that it rejoins at once */
	bool newest_sent;
	struct fallback_plan plan;

	/* The connection, while status.online. */
	struct sender sender;
	unsigned codecs; /* that the node reads */
	int64_t heard_ns;
	struct window window;
	struct placement placement;
	bool plan_sent;
	struct piece wanted; /* its id is 0 unless a request waits */
};

/* Starts as zeros. */
struct peers {
	LIST_OF(struct peer *) all;
	void *by_name, *by_connection; /* tsearch() trees */
	bool online_changed;           /* set as any comes or goes, for the owner to clear */
};

/* Each gives NULL if there is none. */
struct peer *peers_find(const struct peers *peers, const char *name);
struct peer *peers_find_sender(const struct peers *peers, const struct sender *sender);
/* Finds the peer, or adds it as offline. */
struct peer *peers_get(struct peers *peers, const char *name);
void peers_remove_at(struct peers *peers, size_t index);
void peers_clear(struct peers *peers);

/* Starts a fresh conversation, ending any that the peer or the connection had. */
void peers_connect(struct peers *peers, struct peer *peer, const struct sender *sender);
void peers_disconnect(struct peers *peers, struct peer *peer);
