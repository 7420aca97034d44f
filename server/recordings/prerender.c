#include "server/recordings/prerender.h"

#include <stdlib.h>
#include <string.h>

#include "proto/base/log.h"
#include "proto/wire/standby.h"
#include "server/render/pace.h"
#include "server/wall/cut.h"
#include "server/wall/power.h"
#include "server/wall/shading.h"

/* The server keeps the files in memory. */
#define WALL_MAX_BYTES (64 << 20)
/* Any whole second would do. With a fixed one, a restart draws the files that nodes have. */
#define START_US (INT64_C(1000000000) * US_PER_S)

/* One panel's share. */
struct part {
	const struct node *node; /* NULL if there is none that takes pixels */
	struct standby_draft draft;
	size_t settled; /* the draft's size before the picture in hand */
	struct loop_file *file;
};

struct prerender {
	const struct wall *wall;
	struct show *content;
	struct program *program;
	struct part *parts;

	struct image *canvas, *previous; /* NULL once it is over */
	struct meter meter;
	double peak_amps;
	int64_t at_us, length_us;
	bool cut;
};

/* Only what playlists draw on: no variables. */
static struct show *content_of(const struct show *show)
{
	return show_part(
		show, KIND_BIT(KIND_MEDIA) | KIND_BIT(KIND_FONT) | KIND_BIT(KIND_PLAYLIST));
}

static struct render_target target_of(
	const struct wall *wall, const struct show *content, const struct render_context *render)
{
	return (struct render_target){ render, content, wall->width, wall->height,
		MIN(wall->fps, STANDBY_MAX_FPS) };
}

static const struct node *node_of(const struct show *show, const struct panel *panel)
{
	const struct node *node = show_find_node(show, panel->node);

	return node && node->takes_pixels ? node : NULL;
}

struct prerender *prerender_create(const struct screen *screen, const struct snapshot *snapshot)
{
	const struct wall *wall = screen->wall;
	struct prerender *prerender = xcalloc(1, sizeof *prerender);
	struct render_target target =
		target_of(wall, prerender->content = content_of(snapshot->show), snapshot->render);

	prerender->wall = (const struct wall *)resource_hold(&wall->resource);
	prerender->program = program_create(
		show_find(snapshot->show, KIND_PLAYLIST, wall->standby_playlist), &target);
	prerender->parts = xcalloc(wall->panels.count + 1, sizeof(struct part));
	for (size_t i = 0; i < wall->panels.count; i++) {
		const struct node *node = node_of(screen->show, &wall->panels.at[i]);

		if (node)
			prerender->parts[i].node = (const void *)resource_hold(&node->resource);
	}

	int64_t length_us = loop_length_us(program_loop(prerender->program));

	/* A playlist with nothing to play is dark. */
	prerender->length_us = length_us ? MIN(length_us, STANDBY_MAX_US) : STILL_DURATION_US;
	prerender->cut = length_us > STANDBY_MAX_US;
	prerender->canvas = image_create(wall->width, wall->height);
	prerender->previous = image_create(wall->width, wall->height);
	return prerender;
}

void prerender_destroy(struct prerender *prerender)
{
	if (!prerender)
		return;
	for (size_t i = 0; i < prerender->wall->panels.count; i++) {
		resource_release((const struct resource *)prerender->parts[i].node);
		free(prerender->parts[i].draft.data);
		loop_file_release(prerender->parts[i].file);
	}
	free(prerender->parts);
	image_destroy(prerender->canvas);
	image_destroy(prerender->previous);
	program_release(prerender->program);
	show_destroy(prerender->content);
	resource_release(&prerender->wall->resource);
	free(prerender);
}

bool prerender_suits(const struct prerender *prerender, const struct screen *screen,
	const struct snapshot *snapshot)
{
	static const char *const fields[] = { "standby_playlist", "panels", "mode", "budget_amps" };
	const struct wall *wall = screen->wall;

	for (size_t i = 0; i < ARRAY_LEN(fields); i++)
		if (!json_equal(json_object_get(wall->resource.document, fields[i]),
			    json_object_get(prerender->wall->resource.document, fields[i])))
			return false;
	for (size_t i = 0; i < wall->panels.count; i++)
		if (node_of(screen->show, &wall->panels.at[i]) != prerender->parts[i].node)
			return false;

	struct show *content = content_of(snapshot->show);
	struct render_target target = target_of(wall, content, snapshot->render);
	bool suits = program_suits(prerender->program, &target);

	show_destroy(content);
	return suits;
}

/* Returns the offset of the next frame that may differ. */
static int64_t draw(struct prerender *prerender, const struct screen *screen)
{
	struct paint paint = {
		.show = prerender->content,
		.wall = prerender->wall,
		.tz = screen->tz,
		.now_us = START_US + prerender->at_us,
		.patient = true,
		.timeless = true,
		.next_us = INT64_MAX,
	};

	image_fill(prerender->canvas, (struct rgb){ 0 });
	/* The second round, in which the first item has its transition from the last. */
	program_draw(prerender->program, prerender->canvas,
		START_US - loop_length_us(program_loop(prerender->program)), &paint);

	struct pace pace = { .fps = MIN(prerender->wall->fps, STANDBY_MAX_FPS),
		.wanted_us = MAX(paint.next_us, paint.now_us + 1) };

	return pace_next_us(&pace, paint.now_us) - START_US;
}

/* False if the picture takes a file, or all of them, past the limit. */
static bool record(struct prerender *prerender)
{
	const struct wall *wall = prerender->wall;
	size_t total = 0, largest = 0;
	double amps = 0;

	for (size_t i = 0; i < wall->panels.count; i++) {
		const struct panel *panel = &wall->panels.at[i];
		struct part *part = &prerender->parts[i];
		struct rect area = wall_panel_area(wall, panel);
		struct image was = image_view(prerender->previous, area),
			     is = image_view(prerender->canvas, area);

		if (!part->node)
			continue;
		part->settled = part->draft.size;
		if (prerender->at_us == 0 || !image_equal(&was, &is)) {
			struct image *tile = cut_tile(prerender->canvas, area, panel,
				part->node->width, part->node->height);

			standby_append(&part->draft, tile, prerender->at_us);
			image_destroy(tile);
		}
		if (wall->budget_amps > 0)
			amps += power_panel_amps(
				&prerender->meter, prerender->canvas, wall, panel, part->node);
		total += part->draft.size;
		largest = MAX(largest, part->draft.size);
	}
	prerender->peak_amps = MAX(prerender->peak_amps, amps);
	return prerender->at_us == 0 || (largest <= STANDBY_MAX_BYTES && total <= WALL_MAX_BYTES);
}

/* Every node's loop ends at the same instant, or they would fall out of step. */
static void cut_short(struct prerender *prerender)
{
	for (size_t i = 0; i < prerender->wall->panels.count; i++)
		prerender->parts[i].draft.size = prerender->parts[i].settled;
	prerender->length_us = prerender->at_us;
	prerender->cut = true;
}

static void finish(struct prerender *prerender)
{
	for (size_t i = 0; i < prerender->wall->panels.count; i++)
		if (prerender->parts[i].node)
			prerender->parts[i].file = loop_file_create(&prerender->parts[i].draft);
	image_destroy(prerender->canvas);
	image_destroy(prerender->previous);
	prerender->canvas = prerender->previous = NULL;
	if (prerender->cut)
		log_warn("The standby loop of wall \"%s\" is only the first %.1f s of \"%s\". "
			 "Choose a shorter or simpler playlist.",
			prerender->wall->resource.name, (double)prerender->length_us / US_PER_S,
			prerender->wall->standby_playlist);
}

void prerender_step(struct prerender *prerender, const struct screen *screen)
{
	int64_t next_us = draw(prerender, screen);
	struct image *drawn = prerender->canvas;

	if (!record(prerender))
		cut_short(prerender);
	prerender->canvas = prerender->previous;
	prerender->previous = drawn;
	prerender->at_us = next_us;
	if (next_us >= prerender->length_us)
		finish(prerender);
}

bool prerender_is_over(const struct prerender *prerender)
{
	return !prerender->canvas;
}

struct fallback_plan prerender_plan(
	const struct prerender *prerender, const struct wall *wall, const struct panel *panel)
{
	const struct part *part = &prerender->parts[panel - wall->panels.at];
	double share = wall->blackout ? 0 : wall->brightness / 100.0;

	if (!part->file)
		return (struct fallback_plan){ .fallback.on_lost = ON_LOST_STANDBY };
	/* One level for the whole loop, at which its brightest picture is within the budget. */
	if (share * prerender->peak_amps > wall->budget_amps)
		share = wall->budget_amps / prerender->peak_amps;
	return (struct fallback_plan){
		.fallback = { ON_LOST_STANDBY, part->file->id, (int64_t)part->file->size,
			prerender->length_us,
			shading_of(&panel->calibration, (int)(share * LINK_LEVEL_FULL)) },
		.file = part->file,
		.cut = prerender->cut,
	};
}
