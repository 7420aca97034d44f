/* The server's end of the link: one ROUTER, on a thread of its own. Any thread may call these. */
#pragma once

#include "proto/os/mailbox.h"
#include "proto/os/worker.h"
#include "proto/wire/message.h"
#include "server/control/control.h"
#include "server/link/fallback_plan.h"

struct link;

/* `lead_ns` is how far ahead of their instants tiles are sent. */
struct link *link_create(const char *endpoint, const struct home *home, struct control *control,
	struct worker *jobs, int64_t lead_ns, struct error *err);
/* Accepts NULL. */
void link_destroy(struct link *link);
/* As bound, with the port filled in. */
const char *link_endpoint(const struct link *link);

/* A tile on its way to a node. */
struct tile_packet {
	struct inbox_entry entry;
	const char *node;
	struct tile tile;
};

/* Codes the image. The tile packet is one allocation, with its own copy of the name. */
struct tile_packet *tile_packet_create(
	const char *node, const struct image *image, struct shading shading, int64_t show_at_ns);
/* Takes the tile packet, and gives one that a node which reads only `codecs` can show. */
struct tile_packet *tile_packet_recode(struct tile_packet *packet, unsigned codecs);
/* Takes a list of packets, and no lock. A node that is away or behind gets its newest later. */
void link_post(struct link *link, struct inbox_entry *packets);

/* Holds the fallback plan's file. A node that is away is told when it returns. */
void link_set_plan(struct link *link, const char *node, const struct fallback_plan *plan);

struct node_status {
	bool online;
	char address[64];
	int64_t tiles_sent, bytes_sent;
	struct heartbeat heartbeat; /* the last one */
	struct fallback_plan plan;  /* without its file */
};

struct node_status link_status(struct link *link, const char *node);
/* A new set of the nodes that are online; see online_set.h. */
json_t *link_online(struct link *link);
/* The same with no lock, for the frame loop alone. It lags a little. NULL if nothing is new. */
json_t *link_take_online(struct link *link);

/* A request for the light that a node's board is giving. */
struct picture_request {
	const char *node;
	struct image *image; /* the caller's to destroy; NULL if the node gave none in time */
};

/* Asks all the nodes at once, and waits for their answers. */
void link_fetch_pictures(struct link *link, struct picture_request *requests, size_t count);
