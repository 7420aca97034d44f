#include "server/control/playheads.h"

#include <stdlib.h>
#include <string.h>

#include "server/model/playhead.h"

/* A copy to change and put back. */
static struct playhead playhead_of(const struct show *show, const char *wall)
{
	const struct playhead *stored = show_find_playhead(show, wall);
	struct playhead head = { 0 };

	if (stored)
		memcpy(&head, stored, sizeof head);
	return head;
}

static bool put(
	struct show *draft, const char *wall, const struct playhead *head, struct error *err)
{
	json_t *document = shape_write(playhead_kind.shape, head);
	bool ok = show_put(draft, resource_create(KIND_PLAYHEAD, wall, document, err));

	json_decref(document);
	return ok;
}

static void move(struct playhead *head, const struct program *program, int64_t origin_us,
	struct pins pins, int64_t now_us)
{
	head->playlist = program_owner(program)->name;
	head->origin_us = origin_us;
	head->pins = pins;
	head->set_us = now_us;
}

/* The caller frees *pins once it has put the playhead. */
static void follow(struct playhead *head, struct screen_state was, const struct program *program,
	int64_t now_us, struct pins *pins)
{
	const char *name = program_owner(program)->name;
	int64_t origin_us = now_us;

	if (was.program && strcmp(was.slot.playlist->resource.name, name) == 0)
		origin_us = program_follow(
			program, was.program, was.slot.origin_us, head, now_us, pins);
	move(head, program, origin_us, *pins, now_us);
}

/* The screen is new, and not yet published, so it can still take its playhead. */
static void follow_screen(struct show *draft, const struct screen *screen, const struct screen *old,
	int64_t now_us, int64_t lead_us)
{
	const struct wall *wall = screen->wall;
	const char *name = wall->resource.name;
	struct screen_state was = old ? screen_at(old, now_us) : (struct screen_state){ 0 };
	struct screen_state is = screen_at(screen, now_us);
	struct playhead head = playhead_of(draft, name);
	struct alert_span alert = screen_alert(screen, now_us);
	struct pins pins = { 0 };
	struct error unused;

	overlays_follow(&screen->overlays, old ? &old->overlays : NULL, &alert, now_us);
	if (is.program &&
		(is.program != was.program || is.slot.run_start_us != was.slot.run_start_us))
		follow(&head, was, is.program, now_us, &pins);
	/* Frames up to the lead are already on their way, so it stops after those. */
	if (wall->frozen != (head.frozen_us != 0))
		head.frozen_us = wall->frozen ? now_us + lead_us : 0;
	if (put(draft, name, &head, &unused))
		show_put(screen->show, resource_hold(show_find(draft, KIND_PLAYHEAD, name)));
	free(pins.at);
}

static bool drop_with_wall(const struct resource *before, const struct resource *after, void *draft)
{
	if (!after)
		show_drop(draft, KIND_PLAYHEAD, before->name);
	return true;
}

void playheads_follow(
	struct snapshot *next, const struct snapshot *base, int64_t now_us, int64_t lead_us)
{
	show_each_change_of(KIND_WALL, base->show, next->show, drop_with_wall, next->show);
	for (size_t i = 0; next->screens != base->screens && i < show_count(next->show, KIND_WALL);
		i++) {
		const struct screen *screen = next->screens->at[i];

		/* One that is shared was not touched. */
		if (!ref_is_shared(&screen->ref))
			follow_screen(next->show, screen,
				snapshot_screen(base, screen->wall->resource.name), now_us,
				lead_us);
	}
}

bool playheads_jump(struct show *draft, const struct screen *screen, int index, int64_t now_us,
	struct error *err)
{
	const char *wall = screen->wall->resource.name;
	struct screen_state showing = screen_at(screen, now_us);
	struct playhead head = playhead_of(draft, wall);

	if (!showing.program)
		return error_set(err, ERROR_CONFLICT,
			"The wall \"%s\" is playing nothing. Give it a playlist with items first.",
			wall);
	if ((size_t)index >= showing.slot.playlist->items.count)
		return error_set_at(err, ERROR_OUT_OF_RANGE, "/index",
			       "index is %d, past the end of playlist \"%s\". Use 0 to %zu.", index,
			       showing.slot.playlist->resource.name,
			       showing.slot.playlist->items.count - 1) ||
			error_add_range(err, 0, (double)showing.slot.playlist->items.count - 1);
	move(&head, showing.program,
		loop_origin_us(program_loop(showing.program), index, showing.cue.round, now_us),
		(struct pins){ 0 }, now_us);
	return put(draft, wall, &head, err);
}
