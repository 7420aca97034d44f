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
	struct render_target target;
};

static struct render_target target_of(
	const struct screen *screen, const struct show *show, const struct render_context *render)
{
	return (struct render_target){ render, show, screen->wall->width, screen->wall->height,
		screen->wall->fps };
}

static struct program *find_program(const struct screen *screen, const struct playlist *playlist)
{
	for (size_t i = 0; screen && playlist && i < screen->programs.count; i++)
		if (program_owner(screen->programs.at[i]) == &playlist->resource)
			return screen->programs.at[i];
	return NULL;
}

/* Accepts NULL. */
static void keep(struct screen *screen, const struct resource *resource)
{
	if (resource)
		show_put(screen->show, resource_hold(resource));
}

static void prepare_playlist(const struct playlist *playlist, void *context)
{
	const struct preparing *preparing = context;
	struct screen *screen = preparing->screen;

	if (show_find_playlist(screen->show, playlist->resource.name))
		return;

	struct program *old = find_program(preparing->previous, playlist);
	struct program *program = old && program_suits(old, &preparing->target)
		? program_hold(old)
		: program_create(&playlist->resource, &preparing->target);

	keep(screen, &playlist->resource);
	program_list_mentions(program, screen->mentions);
	screen->programs.at =
		xrealloc(screen->programs.at, screen->programs.count + 1, sizeof program);
	screen->programs.at[screen->programs.count++] = program;
}

static void prepare_alerts(const struct preparing *preparing)
{
	struct screen *screen = preparing->screen;
	const struct show *show = preparing->target.show;

	overlays_init(&screen->overlays, screen->wall->resource.name, &preparing->target,
		preparing->previous ? &preparing->previous->overlays : NULL);
	keep(screen, show_find(show, KIND_QUEUE, screen->wall->resource.name));
	for (size_t i = 0; i < screen->overlays.count; i++) {
		const struct overlay *overlay = &screen->overlays.at[i];

		keep(screen, &overlay->alert->resource);
		keep(screen, show_find(show, KIND_PLAYLIST, overlay->alert->playlist));
		program_list_mentions(overlay->program, screen->mentions);
	}
}

static struct screen *begin_screen(const struct wall *wall, struct show *own)
{
	struct screen *screen = xcalloc(1, sizeof *screen);

	*screen = (struct screen){ .show = own, .wall = wall, .mentions = json_object() };
	keep(screen, &wall->resource);
	return screen;
}

const struct screen *screen_create(const struct wall *wall, struct show *own,
	const struct show *show, const struct screen *previous, const struct render_context *render)
{
	struct screen *screen = begin_screen(wall, own);
	struct preparing preparing = { screen, previous, target_of(screen, show, render) };

	screen->timetable = timetable_create(own, wall, tzdata_load_stored);
	screen->tz = timetable_site(screen->timetable, NULL).tz;
	keep(screen, show_find(show, KIND_PLAYHEAD, wall->resource.name));
	slot_each_playlist(show, screen->timetable, prepare_playlist, &preparing);
	prepare_alerts(&preparing);
	return screen;
}

static void *make_up(enum kind_id kind, const char *name, json_t *document)
{
	struct error err;
	struct resource *resource = resource_create(kind, name, document, &err);

	assert(resource);
	json_decref(document);
	return resource;
}

const struct screen *screen_create_spare(
	const struct node *node, const struct render_context *render)
{
	const char *name = node->resource.name;
	struct wall *wall = make_up(KIND_WALL, name,
		json_pack("{si s[{ss si si}]}", "brightness", SPARE_BRIGHTNESS, "panels", "node",
			name, "width", node->width, "height", node->height));
	struct playlist *card = make_up(KIND_PLAYLIST, name,
		json_pack("{s[{ss ss}]}", "items", "type", "text", "text", name));
	struct screen *screen = begin_screen(wall, show_draft(NULL));

	screen->spare_node = node;
	keep(screen, &node->resource);
	prepare_playlist(card,
		&(struct preparing){ screen, .target = target_of(screen, screen->show, render) });
	resource_release(&card->resource);
	resource_release(&wall->resource);
	return screen;
}

const struct screen *screen_hold(const struct screen *screen)
{
	ref_hold(&screen->ref);
	return screen;
}

void screen_release(const struct screen *held)
{
	struct screen *screen = (struct screen *)held;

	if (!ref_release(&screen->ref))
		return;
	for (size_t i = 0; i < screen->programs.count; i++)
		program_release(screen->programs.at[i]);
	free(screen->programs.at);
	overlays_finish(&screen->overlays);
	timetable_destroy(screen->timetable);
	json_decref(screen->mentions);
	show_destroy(screen->show);
	free(screen);
}

typedef bool program_test(const struct program *program, const struct render_target *target);

static bool all_programs_pass(
	const struct screen *screen, program_test *passes, struct render_target target)
{
	for (size_t i = 0; i < screen->programs.count; i++)
		if (!passes(screen->programs.at[i], &target))
			return false;
	for (size_t i = 0; i < screen->overlays.count; i++) {
		const struct overlay *overlay = &screen->overlays.at[i];

		target.height = overlay->area.height;
		if (show_find_alert(target.show, overlay->alert->resource.name) != overlay->alert ||
			!passes(overlay->program, &target))
			return false;
	}
	return true;
}

bool screen_is_current(
	const struct screen *screen, const struct show *show, const struct render_context *render)
{
	return all_programs_pass(screen, program_is_current, target_of(screen, show, render));
}

bool screen_suits(
	const struct screen *screen, const struct show *show, const struct render_context *render)
{
	return all_programs_pass(screen, program_suits, target_of(screen, show, render));
}

struct program *screen_program_for(const struct screen *screen, const struct playlist *playlist,
	const struct show *show, const struct render_context *render)
{
	struct program *ready = find_program(screen, playlist);
	struct render_target target = target_of(screen, show, render);

	return ready ? program_hold(ready) : program_create(&playlist->resource, &target);
}

void screen_prime(const struct screen *screen, struct paint *paint)
{
	paint->wall = screen->wall;
	paint->playhead = show_find_playhead(screen->show, screen->wall->resource.name);
	paint->tz = screen->tz;
}

static struct slot spare_slot(const struct screen *screen)
{
	return (struct slot){
		.playlist = show_playlist_at(screen->show, 0),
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

	screen_prime(screen, paint);
	image_fill(canvas, (struct rgb){ 0 });
	paint_changes_at(paint, state.slot.end_us);
	if (state.program)
		program_draw(state.program, canvas, state.slot.origin_us, paint);
}

struct alert_span screen_alert(const struct screen *screen, int64_t at_us)
{
	return queue_at(screen->show, screen->wall->resource.name, at_us);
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

	screen_prime(screen, paint);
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
