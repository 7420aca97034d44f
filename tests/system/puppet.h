/* A node that the test plays itself, message by message, with a key of its own. */
#pragma once

#include "proto/wire/keys.h"
#include "proto/wire/message.h"

extern struct puppet {
	void *context, *socket;
	struct join_key join;
	int side; /* of its square board */
	unsigned codecs;
	uint8_t wire[4096];
} puppet;

/* Its routing id is "a", which must not make it the node of that name. */
void puppet_connect(int side, unsigned codecs);
void puppet_hello(const char *name);
/* The next message, whose bytes last until the one after. */
struct message puppet_hear(void);
void puppet_close(void);
