#include "server/render/snapshot.h"

#include <stdlib.h>
#include <string.h>

static const struct screen *find_screen(
	const struct snapshot *snapshot, const char *name, bool spare)
{
	for (size_t i = 0; snapshot && i < snapshot->screens.count; i++) {
		const struct screen *screen = &snapshot->screens.at[i];

		if ((screen->spare_node != NULL) == spare &&
			strcmp(screen->wall->resource.name, name) == 0)
			return screen;
	}
	return NULL;
}

const struct screen *snapshot_screen(const struct snapshot *snapshot, const char *wall)
{
	return find_screen(snapshot, wall, false);
}

const struct screen *snapshot_counterpart(
	const struct snapshot *snapshot, const struct screen *screen)
{
	return find_screen(snapshot, screen->wall->resource.name, screen->spare_node != NULL);
}

struct snapshot *snapshot_create(
	struct show *show, const struct snapshot *previous, const struct render_context *render)
{
	size_t walls = show_count(show, KIND_WALL), nodes = show_count(show, KIND_NODE);
	struct snapshot *snapshot = xcalloc(1, sizeof *snapshot);

	snapshot->show = show;
	snapshot->render = render;
	snapshot->screens.at = xcalloc(walls + nodes, sizeof(struct screen));
	snapshot->generation = previous ? previous->generation + 1 : 1;

	for (size_t i = 0; i < walls; i++) {
		const struct wall *wall = show_wall_at(show, i);

		screen_init(&snapshot->screens.at[snapshot->screens.count++], show, wall,
			find_screen(previous, wall->resource.name, false), render);
	}
	for (size_t i = 0; i < nodes; i++) {
		const struct node *node = show_node_at(show, i);
		const struct panel *panel;

		if (!wall_of_node(show, node->resource.name, &panel))
			screen_init_spare(&snapshot->screens.at[snapshot->screens.count++], show,
				node, find_screen(previous, node->resource.name, true), render);
	}
	return snapshot;
}

const struct snapshot *snapshot_hold(const struct snapshot *snapshot)
{
	ref_hold(&snapshot->ref);
	return snapshot;
}

void snapshot_release(const struct snapshot *held)
{
	struct snapshot *snapshot = (struct snapshot *)held;

	if (!snapshot || !ref_release(&snapshot->ref))
		return;
	for (size_t i = 0; i < snapshot->screens.count; i++)
		screen_finish(&snapshot->screens.at[i]);
	free(snapshot->screens.at);
	show_destroy(snapshot->show);
	free(snapshot);
}
