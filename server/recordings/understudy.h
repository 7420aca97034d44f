/* A thread, apart from the frame loop, that tells each node what to do if it loses the server. */
#pragma once

#include "server/link/link.h"

struct understudy;

struct understudy *understudy_create(struct control *control, struct link *link);
/* Accepts NULL. */
void understudy_destroy(struct understudy *understudy);
