#include "server/render/lineup.h"

#include <stdlib.h>
#include <string.h>

static const struct screen *find_screen(const struct lineup *lineup, const char *name, bool spare)
{
	for (size_t i = 0; lineup && i < lineup->screens.count; i++) {
		const struct screen *screen = &lineup->screens.at[i];

		if ((screen->spare_node != NULL) == spare &&
			strcmp(screen->wall->resource.name, name) == 0)
			return screen;
	}
	return NULL;
}

const struct screen *lineup_screen(const struct lineup *lineup, const char *wall)
{
	return find_screen(lineup, wall, false);
}

const struct screen *lineup_counterpart(const struct lineup *lineup, const struct screen *screen)
{
	return find_screen(lineup, screen->wall->resource.name, screen->spare_node != NULL);
}

struct lineup *lineup_create(
	struct show *show, const struct lineup *previous, const struct studio *studio)
{
	size_t walls = show_count(show, KIND_WALL), nodes = show_count(show, KIND_NODE);
	struct lineup *lineup = xcalloc(1, sizeof *lineup);

	lineup->show = show;
	lineup->studio = studio;
	lineup->screens.at = xcalloc(walls + nodes, sizeof(struct screen));
	lineup->generation = previous ? previous->generation + 1 : 1;
	atomic_init(&lineup->holders, 1);

	for (size_t i = 0; i < walls; i++) {
		const struct wall *wall = show_at(show, KIND_WALL, i);

		screen_init(&lineup->screens.at[lineup->screens.count++], show, wall,
			find_screen(previous, wall->resource.name, false), studio);
	}
	for (size_t i = 0; i < nodes; i++) {
		const struct node *node = show_at(show, KIND_NODE, i);
		const struct panel *panel;

		if (!wall_of_node(show, node->resource.name, &panel))
			screen_init_spare(&lineup->screens.at[lineup->screens.count++], show, node,
				find_screen(previous, node->resource.name, true), studio);
	}
	return lineup;
}

const struct lineup *lineup_hold(const struct lineup *lineup)
{
	atomic_fetch_add(&((struct lineup *)lineup)->holders, 1);
	return lineup;
}

void lineup_release(const struct lineup *held)
{
	struct lineup *lineup = (struct lineup *)held;

	if (!lineup || atomic_fetch_sub(&lineup->holders, 1) > 1)
		return;
	for (size_t i = 0; i < lineup->screens.count; i++)
		screen_finish(&lineup->screens.at[i]);
	free(lineup->screens.at);
	show_destroy(lineup->show);
	free(lineup);
}
