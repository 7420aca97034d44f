/* The nodes that are online at one moment, as an object with their names as its keys. */
#pragma once

#include "server/link/peers.h"

/* The caller owns the result. */
json_t *online_set_create(const struct peers *peers);
/* How many of the wall's panels have a node in the set, which may be NULL. */
int online_set_count(const json_t *online, const struct wall *wall);
