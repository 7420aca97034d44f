#include "server/model/node_map.h"

#include <stdlib.h>
#include <string.h>

#define MAPPED_KINDS (KIND_BIT(KIND_NODE) | KIND_BIT(KIND_WALL))

static int compare_name(const void *name, const void *place)
{
	return strcmp(name, ((const struct node_place *)place)->panel->node);
}

static int compare_places(const void *a, const void *b)
{
	return compare_name(((const struct node_place *)a)->panel->node, b);
}

static void index_panels(struct node_map *map)
{
	size_t panels = 0;

	for (size_t i = 0; i < show_count(map->show, KIND_WALL); i++)
		panels += show_wall_at(map->show, i)->panels.count;
	map->places.at = xcalloc(panels, sizeof *map->places.at);
	for (size_t i = 0; i < show_count(map->show, KIND_WALL); i++) {
		const struct wall *wall = show_wall_at(map->show, i);

		for (size_t j = 0; j < wall->panels.count; j++)
			if (wall->panels.at[j].node)
				map->places.at[map->places.count++] =
					(struct node_place){ wall, &wall->panels.at[j] };
	}
	qsort(map->places.at, map->places.count, sizeof *map->places.at, compare_places);
}

const struct node_map *node_map_create(const struct show *show, const struct node_map *previous)
{
	unsigned changed = previous ? show_changed_kinds(previous->show, show) : MAPPED_KINDS;

	if (!(changed & MAPPED_KINDS))
		return node_map_hold(previous);

	struct node_map *map = xcalloc(1, sizeof *map);

	map->show = show_part(show, MAPPED_KINDS);
	if (changed & KIND_BIT(KIND_WALL)) {
		index_panels(map);
	} else {
		map->places.count = previous->places.count;
		map->places.at =
			xmemdup(previous->places.at, map->places.count * sizeof *map->places.at);
	}
	return map;
}

const struct node_map *node_map_hold(const struct node_map *map)
{
	ref_hold(&map->ref);
	return map;
}

void node_map_release(const struct node_map *map)
{
	if (!map || !ref_release(&map->ref))
		return;
	show_destroy(map->show);
	free(map->places.at);
	free((void *)map);
}

struct node_place node_map_find(const struct node_map *map, const char *node)
{
	const struct node_place *place = bsearch(
		node, map->places.at, map->places.count, sizeof *map->places.at, compare_name);

	return place ? *place : (struct node_place){ 0 };
}
