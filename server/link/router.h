/* The ROUTER socket and its CURVE handshakes. One thread uses it. */
#pragma once

#include "proto/wire/keys.h"
#include "proto/wire/message.h"

/* A routing id. Nodes choose theirs at random, so that none can guess another's. */
struct connection {
	uint8_t size;
	uint8_t id[255];
};

struct sender {
	struct connection connection;
	char public_key[2 * KEY_SIZE + 1]; /* in hex; the handshake proved it */
	char address[64];
};

struct router;

struct router *router_create(const char *endpoint, const struct key_pair *keys, struct error *err);
/* Accepts NULL. */
void router_destroy(struct router *router);
const char *router_endpoint(const struct router *router);
/* Other keys than before close every connection. Call it often: listening again takes tries. */
void router_use_keys(struct router *router, const struct key_pair *keys);

/* Answers handshakes until a message arrives, router_wake() is called, or the time is up. */
void router_wait(struct router *router, int timeout_ms);
/* The one call that any thread may make. */
void router_wake(struct router *router);
/* False if no message is waiting. Its byte fields last until the next call. */
bool router_receive(struct router *router, struct sender *sender, struct message *message);
/* Returns the message's size, or 0 if the connection is closed or full. Never waits. */
size_t router_send(
	struct router *router, const struct connection *connection, const struct message *message);

int connection_compare(const struct connection *a, const struct connection *b);
