/* Sends fallback plans and standby loops, behind the live tiles. The link's mutex is held. */
#pragma once

#include "server/link/node_protocol.h"

/* Any thread may call this one. True if there is now something to send. */
bool transfer_set_plan(
	struct node_protocol *protocol, const char *node, const struct fallback_plan *plan);
void transfer_request(
	struct node_protocol *protocol, const struct sender *sender, const struct piece *piece);
/* Sends what is due. Returns the instant at which to call again, or INT64_MAX. */
int64_t transfer_send(struct node_protocol *protocol, int64_t now_ns);
