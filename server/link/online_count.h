#pragma once

#include "server/link/link.h"
#include "server/model/wall.h"

/* How many of the wall's panels have a node that is online. */
int online_count(struct link *link, const struct wall *wall);
