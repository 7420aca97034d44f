/* A node that has joined: the key that its name is bound to, and its board when last seen. */
#pragma once

#include "server/resource/show.h"

struct node {
	struct resource resource;
	const char *public_key; /* in hex */
	const char *board, *port, *software;
	int width, height;
	bool takes_pixels;
	bool revoked; /* the key is barred, and the name is free for another */
};

extern const struct kind node_kind;
SHOW_ACCESSORS(node, struct node, KIND_NODE)
