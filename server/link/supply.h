/* Gets briefings and standby loops to nodes, behind the live tiles. The link's mutex is held. */
#pragma once

#include "server/link/talk.h"

/* Any thread may call this one. True if there is now something to send. */
bool supply_brief(struct talk *talk, const char *node, const struct briefing *briefing);
void supply_request(struct talk *talk, const struct sender *sender, const struct piece *piece);
/* Sends what is due. Returns the instant at which to call again, or INT64_MAX. */
int64_t supply_send(struct talk *talk, int64_t now_ns);
