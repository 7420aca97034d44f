/* A thread, apart from the frame loop, that tells each node what to do if it loses the server. */
#pragma once

#include "server/link/link.h"

struct standby_builder;

struct standby_builder *standby_builder_create(struct control *control, struct link *link);
/* Accepts NULL. */
void standby_builder_destroy(struct standby_builder *builder);
