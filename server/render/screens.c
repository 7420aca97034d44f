#include "server/render/screens.h"

#include <stdlib.h>
#include <string.h>

#include "server/render/failures.h"
#include "server/values/variable.h"

/* What programs draw on. */
#define CONTENT_KINDS \
	(KIND_BIT(KIND_MEDIA) | KIND_BIT(KIND_FONT) | KIND_BIT(KIND_PLAYLIST) | \
		KIND_BIT(KIND_ALERT))

struct update {
	const struct show *show;
	const struct node_map *nodes;
	const struct render_context *render;
	bool content_changed;
	json_t *touched; /* by a wall's name: the set of kinds in which its own resources changed */
	json_t *variables; /* those that changed */
	json_t *schedules; /* by a wall's name: the indexes of its schedules; made when needed */
};

static int compare_key(const char *name, bool spare, const struct screen *screen)
{
	int order = (int)spare - (screen->spare_node != NULL);

	return order ? order : strcmp(name, screen->wall->resource.name);
}

int screens_compare(const struct screen *a, const struct screen *b)
{
	return a == b ? 0 : compare_key(a->wall->resource.name, a->spare_node != NULL, b);
}

size_t screens_locate(const struct screens *screens, const char *name, bool spare)
{
	for (size_t low = 0, high = screens->count; low < high;) {
		size_t middle = (low + high) / 2;
		int order = compare_key(name, spare, screens->at[middle]);

		if (order == 0)
			return middle;
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return screens->count;
}

const struct screen *screens_find(const struct screens *screens, const char *name, bool spare)
{
	size_t index = screens ? screens_locate(screens, name, spare) : 0;

	return screens && index < screens->count ? screens->at[index] : NULL;
}

/* The name of the wall that a resource belongs to, or NULL. */
static const char *wall_of(const struct update *update, const struct resource *resource)
{
	const struct wall *wall;

	switch (resource ? resource->kind : KIND_COUNT) {
	case KIND_WALL:
	case KIND_PLAYHEAD:
	case KIND_QUEUE:
		return resource->name;
	case KIND_SCHEDULE:
		return ((const struct schedule *)resource)->wall;
	case KIND_NODE:
		wall = node_map_find(update->nodes, resource->name).wall;
		return wall ? wall->resource.name : NULL;
	default:
		return NULL;
	}
}

static unsigned touched_kinds(const struct update *update, const char *wall)
{
	return (unsigned)json_integer_value(json_object_get(update->touched, wall));
}

static void touch(struct update *update, const struct resource *resource)
{
	const char *wall = wall_of(update, resource);

	if (wall)
		json_object_set_new(update->touched, wall,
			json_integer(touched_kinds(update, wall) | KIND_BIT(resource->kind)));
}

static bool note_change(const struct resource *before, const struct resource *after, void *update)
{
	touch(update, before);
	touch(update, after);
	return true;
}

/* One pass serves every wall that is being made. */
static json_t *group_schedules(const struct show *show)
{
	json_t *by_wall = json_object();

	for (size_t i = 0; i < show_count(show, KIND_SCHEDULE); i++) {
		const char *wall = show_schedule_at(show, i)->wall;

		if (!json_object_get(by_wall, wall))
			json_object_set_new(by_wall, wall, json_array());
		json_array_append_new(json_object_get(by_wall, wall), json_integer((json_int_t)i));
	}
	return by_wall;
}

static void add_schedules(struct update *update, const struct wall *wall, struct show *own)
{
	json_t *index;
	size_t i;

	if (!update->schedules)
		update->schedules = group_schedules(update->show);
	json_array_foreach(json_object_get(update->schedules, wall->resource.name), i, index)
		show_put(own,
			resource_hold(
				show_at(update->show, KIND_SCHEDULE, json_integer_value(index))));
}

static void add_nodes(const struct update *update, const struct wall *wall, struct show *own)
{
	for (size_t i = 0; i < wall->panels.count; i++) {
		const struct resource *node =
			show_find(update->show, KIND_NODE, wall->panels.at[i].node);

		if (node)
			show_put(own, resource_hold(node));
	}
}

static const struct screen *make_screen(
	struct update *update, const struct wall *wall, const struct screen *old)
{
	unsigned stale = old ? touched_kinds(update, wall->resource.name) : ~0u;

	if (stale & KIND_BIT(KIND_WALL))
		stale |= KIND_BIT(KIND_NODE);

	struct show *own = show_part(
		old ? old->show : NULL, (KIND_BIT(KIND_NODE) | KIND_BIT(KIND_SCHEDULE)) & ~stale);

	if (stale & KIND_BIT(KIND_SCHEDULE))
		add_schedules(update, wall, own);
	if (stale & KIND_BIT(KIND_NODE))
		add_nodes(update, wall, own);
	return screen_create(wall, own, update->show, old, update->render);
}

static bool stands(const struct update *update, const struct screen *screen)
{
	if (touched_kinds(update, screen->wall->resource.name))
		return false;
	if (variables_overlap(screen->mentions, update->variables))
		return screen_suits(screen, update->show, update->render);
	return !update->content_changed || screen_is_current(screen, update->show, update->render);
}

/* With the same walls and nodes, the screens are in the same places, and need no search. */
static void follow_in_place(
	struct update *update, struct screens *screens, const struct screens *old)
{
	for (; screens->count < old->count; screens->count++) {
		const struct screen *screen = old->at[screens->count];

		screens->at[screens->count] = screen->spare_node || stands(update, screen)
			? screen_hold(screen)
			: make_screen(update, screen->wall, screen);
	}
}

static void follow_by_name(
	struct update *update, struct screens *screens, const struct screens *old)
{
	for (size_t i = 0; i < show_count(update->show, KIND_WALL); i++) {
		const struct wall *wall = show_wall_at(update->show, i);
		const struct screen *screen = screens_find(old, wall->resource.name, false);

		screens->at[screens->count++] = screen && stands(update, screen)
			? screen_hold(screen)
			: make_screen(update, wall, screen);
	}
	for (size_t i = 0; i < show_count(update->show, KIND_NODE); i++) {
		const struct node *node = show_node_at(update->show, i);

		if (node_map_find(update->nodes, node->resource.name).wall)
			continue;

		const struct screen *screen = screens_find(old, node->resource.name, true);

		screens->at[screens->count++] = screen && screen->spare_node == node
			? screen_hold(screen)
			: screen_create_spare(node, update->render);
	}
}

/* Whether it is sure, without making anything, that every screen stands. */
static bool touches_none(const struct update *update, const struct screens *screens)
{
	if (update->content_changed || json_object_size(update->touched))
		return false;
	for (size_t i = 0; json_object_size(update->variables) && i < screens->count; i++)
		if (!screens->at[i]->spare_node && !stands(update, screens->at[i]))
			return false;
	return true;
}

static const struct screens *follow(
	struct update *update, struct screens_basis before, uint64_t failures_version)
{
	if (update->nodes == before.nodes && touches_none(update, before.screens)) {
		ref_hold(&before.screens->ref);
		return before.screens;
	}

	struct screens *screens = xcalloc(1, sizeof *screens);

	screens->failures_version = failures_version;
	screens->at =
		xcalloc(show_count(update->show, KIND_WALL) + show_count(update->show, KIND_NODE),
			sizeof *screens->at);
	if (update->nodes == before.nodes)
		follow_in_place(update, screens, before.screens);
	else
		follow_by_name(update, screens, before.screens);
	return screens;
}

const struct screens *screens_create(const struct show *show, const struct node_map *nodes,
	struct screens_basis before, const struct render_context *render)
{
	uint64_t version = failures_version(render->failures);
	struct update update = { show, nodes, render, .touched = json_object() };

	if (before.show) {
		update.content_changed = show_changed_kinds(before.show, show) & CONTENT_KINDS ||
			version != before.screens->failures_version;
		update.variables = variables_changed(before.show, show);
		show_each_change(before.show, show, note_change, &update);
	}

	const struct screens *screens = follow(&update, before, version);

	json_decref(update.touched);
	json_decref(update.variables);
	json_decref(update.schedules);
	return screens;
}

void screens_release(const struct screens *screens)
{
	if (!screens || !ref_release(&screens->ref))
		return;
	for (size_t i = 0; i < screens->count; i++)
		screen_release(screens->at[i]);
	free(screens->at);
	free((void *)screens);
}
