/* The encrypted socket to the server. It logs why the server cannot be reached, once each time. */
#pragma once

#include "proto/wire/keys.h"
#include "proto/wire/message.h"

enum connection_event {
	CONNECTION_IDLE,     /* the deadline has passed, or nothing of note happened */
	CONNECTION_MESSAGE,  /* one has arrived */
	CONNECTION_WRITABLE, /* only if asked for */
	CONNECTION_UP,       /* the handshake is done */
	CONNECTION_DOWN,
	CONNECTION_STOPPED, /* stop_fd is readable */
};

struct connection;

/* Checks the form of --server. */
bool connection_check_address(const char *address, struct error *err);

/* Starts to connect. Borrows its arguments. On failure: NULL, with err set. */
struct connection *connection_open(const char *address, const struct key_pair *keys,
	const struct join_key *join, int stop_fd, struct error *err);
void connection_close(struct connection *connection);
/* Gives up on a silent socket, and starts again with a new one. */
bool connection_renew(struct connection *connection, struct error *err);

/* The deadline is monotonic. A message's bytes last until the next call. */
enum connection_event connection_wait(
	struct connection *connection, int64_t deadline_ns, bool to_write, struct message *message);
/* Never waits, and never queues for a server that is not there. */
bool connection_send(struct connection *connection, const struct message *message);
