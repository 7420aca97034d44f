/* A show's nodes and walls, with an index from each node to its panel. It never changes. */
#pragma once

#include "server/model/node.h"
#include "server/model/wall.h"

struct node_place {
	const struct wall *wall;
	const struct panel *panel;
};

struct node_map {
	struct ref ref;
	struct show *show;                 /* has only those two kinds */
	LIST_OF(struct node_place) places; /* in the order of their nodes' names */
};

/* It is `previous`, which may be NULL, if that still holds. The caller holds the result. */
const struct node_map *node_map_create(const struct show *show, const struct node_map *previous);
const struct node_map *node_map_hold(const struct node_map *map);
/* Accepts NULL. */
void node_map_release(const struct node_map *map);

/* Zeros if no wall uses the node. */
struct node_place node_map_find(const struct node_map *map, const char *node);
