/*
 * Keeps slow clients from starving the rest. Each connection has a deadline, which only progress
 * puts off. One that misses it is hung up on, and so is the tardiest when room is needed.
 */
#pragma once

#include <sys/socket.h>

#include "proto/os/worker.h"

struct client_table;
/* One connection. */
struct http_client;

/* Sizes itself to the process's limit on descriptors, which it first raises. */
NEVER_NULL struct client_table *client_table_create(int64_t patience_ns, struct worker *timers);
void client_table_destroy(struct client_table *table);
/* The most clients at once, counting those that were hung up on and have not yet left. */
int client_table_capacity(const struct client_table *table);

/* The socket must stay open until the client leaves. NULL only past the capacity. */
struct http_client *client_table_admit(
	struct client_table *table, int socket, const struct sockaddr *address);
void http_client_leave(struct http_client *client);
/* False once it has been hung up on. */
bool http_client_is_connected(struct http_client *client);

/* It is the client's turn, to send headers or a body, or to take an answer held in memory. */
void http_client_await(struct http_client *client, size_t answer_size);
void http_client_progress(struct http_client *client, size_t bytes);
/* It is the server's turn: no deadline until the next await. */
void http_client_excuse(struct http_client *client);
/* An endless exchange has no deadline. It stays while such fill under half the places. */
void http_client_settle(struct http_client *client);
