/*
 * Keeps slow clients from starving the rest. Each connection has a deadline, which only progress
 * puts off. One that misses it is hung up on, and so is the tardiest when room is needed.
 */
#pragma once

#include <sys/socket.h>

#include "proto/base/util.h"

struct roster;
/* One connection. */
struct guest;

/* Sizes itself to the process's limit on descriptors, which it first raises. */
NEVER_NULL struct roster *roster_create(int64_t patience_ns);
void roster_destroy(struct roster *roster);
/* The most guests at once, counting those that were hung up on and have not yet left. */
int roster_capacity(const struct roster *roster);

/* The socket must stay open until the guest leaves. NULL only past the capacity. */
struct guest *roster_admit(struct roster *roster, int socket, const struct sockaddr *address);
void guest_leave(struct guest *guest);
/* False once it has been hung up on. */
bool guest_is_seated(struct guest *guest);

/* It is the client's turn, to send headers or a body, or to take an answer held in memory. */
void guest_await(struct guest *guest, size_t answer_size);
void guest_progress(struct guest *guest, size_t bytes);
/* It is the server's turn: no deadline until the next await. */
void guest_excuse(struct guest *guest);
/* The exchange has no end, so no deadline either. While such fill under half the seats, it stays.
 */
void guest_settle(struct guest *guest);
