#include "server/render/screen.h"

#include <assert.h>
#include <stdlib.h>

#include "server/model/playhead.h"
#include "server/time/tzdata.h"

/* Enough to read a name by, without the current that full white draws. */
#define SPARE_BRIGHTNESS 50

struct preparing {
	struct screen *screen;
	const struct screen *previous;
	const struct render_context *render;
};

static struct render_target target_of(
	const struct screen *screen, const struct render_context *render)
{
	return (struct render_target){
		.render = render,
		.show = screen->show,
		.width = screen->wall->width,
		.height = screen->wall->height,
		.fps = screen->wall->fps,
	};
}

static struct program *find_program(const struct screen *screen, const struct playlist *playlist)
{
	for (size_t i = 0; screen && i < screen->programs.count; i++)
		if (program_playlist(screen->programs.at[i]) == playlist)
			return screen->programs.at[i];
	return NULL;
}

static void add_program(struct screen *screen, struct program *program)
{
	screen->programs.at =
		xrealloc(screen->programs.at, screen->programs.count + 1, sizeof program);
	screen->programs.at[screen->programs.count++] = program;
}

static void prepare_playlist(const struct playlist *playlist, void *context)
{
	const struct preparing *preparing = context;

	if (find_program(preparing->screen, playlist))
		return;

	struct render_target target = target_of(preparing->screen, preparing->render);
	struct program *old = find_program(preparing->previous, playlist);

	add_program(preparing->screen,
		old && program_suits(old, &target) ? program_hold(old)
						   : program_create(playlist, &target));
}

void screen_init(struct screen *screen, const struct show *show, const struct wall *wall,
	const struct screen *previous, const struct render_context *render)
{
	*screen = (struct screen){ .show = show, .wall = wall };
	resource_hold(&wall->resource);
	screen->timetable = timetable_create(show, wall, tzdata_load_stored);
	screen->tz = timetable_site(screen->timetable, NULL).tz;
	slot_each_playlist(show, screen->timetable, prepare_playlist,
		&(struct preparing){ screen, previous, render });

	struct render_target target = target_of(screen, render);

	overlays_init(&screen->overlays, wall->resource.name, &target,
		previous ? &previous->overlays : NULL);
}

static void *make_up(enum kind_id kind, const char *name, json_t *document)
{
	struct error err;
	struct resource *resource = resource_create(kind, name, document, &err);

	assert(resource);
	json_decref(document);
	return resource;
}

void screen_init_spare(struct screen *screen, const struct show *show, const struct node *node,
	const struct screen *previous, const struct render_context *render)
{
	const char *name = node->resource.name;

	*screen = (struct screen){ .show = show, .spare_node = node };
	if (previous && previous->spare_node == node) {
		screen->wall = (const struct wall *)resource_hold(&previous->wall->resource);
		add_program(screen, program_hold(previous->programs.at[0]));
		return;
	}
	screen->wall = make_up(KIND_WALL, name,
		json_pack("{si s[{ss si si}]}", "brightness", SPARE_BRIGHTNESS, "panels", "node",
			name, "width", node->width, "height", node->height));

	struct playlist *card = make_up(KIND_PLAYLIST, name,
		json_pack("{s[{ss ss}]}", "items", "type", "text", "text", name));
	struct render_target target = target_of(screen, render);

	add_program(screen, program_create(card, &target));
	resource_release(&card->resource);
}

void screen_finish(struct screen *screen)
{
	for (size_t i = 0; i < screen->programs.count; i++)
		program_release(screen->programs.at[i]);
	free(screen->programs.at);
	overlays_finish(&screen->overlays);
	timetable_destroy(screen->timetable);
	resource_release(&screen->wall->resource);
}

struct program *screen_program_for(const struct screen *screen, const struct playlist *playlist,
	const struct render_context *render)
{
	struct program *ready = find_program(screen, playlist);
	struct render_target target = target_of(screen, render);

	return ready ? program_hold(ready) : program_create(playlist, &target);
}

static struct slot spare_slot(const struct screen *screen)
{
	return (struct slot){
		.playlist = program_playlist(screen->programs.at[0]),
		.end_us = INT64_MAX,
		.brightness = screen->wall->brightness,
	};
}

struct screen_state screen_at(const struct screen *screen, int64_t at_us)
{
	struct screen_state state = {
		.slot = screen->spare_node ? spare_slot(screen)
					   : slot_at(screen->show, screen->timetable, at_us),
	};
	const struct program *program = find_program(screen, state.slot.playlist);

	if (program && loop_cue(program_loop(program), state.slot.origin_us, at_us, &state.cue))
		state.program = program;
	return state;
}

void screen_draw_show(const struct screen *screen, struct image *canvas, struct paint *paint)
{
	struct screen_state state = screen_at(screen, paint->now_us);

	paint->show = screen->show;
	paint->wall = screen->wall;
	paint->tz = screen->tz;
	image_fill(canvas, (struct rgb){ 0 });
	paint_changes_at(paint, state.slot.end_us);
	if (state.program)
		program_draw(state.program, canvas, state.slot.origin_us, paint);
}

struct alert_span screen_alert(const struct screen *screen, int64_t at_us)
{
	/* A spare node may have the name of a wall. */
	return queue_at(
		screen->show, screen->spare_node ? NULL : screen->wall->resource.name, at_us);
}

bool screen_is_covered(const struct screen *screen, int64_t at_us)
{
	const struct overlay *overlay =
		overlays_find(&screen->overlays, screen_alert(screen, at_us).alert);

	/* A band that wakes a wall must not light the show around it. */
	return overlay &&
		(overlay->area.height == screen->wall->height ||
			screen_at(screen, at_us).slot.brightness == 0);
}

void screen_draw_alert(const struct screen *screen, struct image *canvas, struct paint *paint)
{
	struct alert_span span = screen_alert(screen, paint->now_us);

	paint->show = screen->show;
	paint->wall = screen->wall;
	paint->tz = screen->tz;
	paint_changes_at(paint, span.end_us);
	if (screen_is_covered(screen, paint->now_us))
		image_fill(canvas, (struct rgb){ 0 });
	if (span.alert)
		overlay_draw(overlays_find(&screen->overlays, span.alert), &span, canvas, paint);
}

void screen_draw(const struct screen *screen, struct image *canvas, struct paint *paint)
{
	if (!screen_is_covered(screen, paint->now_us))
		screen_draw_show(screen, canvas, paint);
	screen_draw_alert(screen, canvas, paint);
}

int screen_brightness(const struct screen *screen, int64_t at_us)
{
	const struct alert *alert = screen_alert(screen, at_us).alert;
	int brightness = screen_at(screen, at_us).slot.brightness;

	if (alert && alert->brightness)
		return alert->brightness;
	if (!alert || brightness)
		return brightness;
	return screen->wall->brightness ? screen->wall->brightness : 100;
}

int64_t screen_frozen_us(const struct screen *screen)
{
	const struct playhead *head = show_find_playhead(screen->show, screen->wall->resource.name);

	return screen->wall->frozen && head ? head->frozen_us : 0;
}
