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
	head->playlist = program_playlist(program)->resource.name;
	head->origin_us = origin_us;
	head->pins = pins;
	head->set_us = now_us;
}

/* The caller frees *pins once it has put the playhead. */
static void follow(struct playhead *head, struct screen_state was, const struct program *program,
	int64_t now_us, struct pins *pins)
{
	const char *name = program_playlist(program)->resource.name;
	int64_t origin_us = now_us;

	if (was.program && strcmp(was.slot.playlist->resource.name, name) == 0)
		origin_us = program_follow(
			program, was.program, was.slot.origin_us, head, now_us, pins);
	move(head, program, origin_us, *pins, now_us);
}

void playheads_follow(
	struct snapshot *next, const struct snapshot *base, int64_t now_us, int64_t lead_us)
{
	struct error unused;

	for (size_t i = 0; i < show_count(base->show, KIND_WALL); i++) {
		const struct resource *wall = show_at(base->show, KIND_WALL, i);

		if (!show_find_wall(next->show, wall->name))
			show_remove(next->show, KIND_PLAYHEAD, wall->name, &unused);
	}
	for (size_t i = 0; i < show_count(next->show, KIND_WALL); i++) {
		const struct wall *wall = show_wall_at(next->show, i);
		const char *name = wall->resource.name;
		const struct screen *old = snapshot_screen(base, name);
		struct screen_state was = old ? screen_at(old, now_us) : (struct screen_state){ 0 };
		struct screen_state is = screen_at(snapshot_screen(next, name), now_us);
		struct playhead head = playhead_of(next->show, name);
		struct pins pins = { 0 };

		if (is.program &&
			(is.program != was.program ||
				is.slot.run_start_us != was.slot.run_start_us))
			follow(&head, was, is.program, now_us, &pins);
		/* Frames up to the lead are already on their way, so it stops after those. */
		if (wall->frozen != (head.frozen_us != 0))
			head.frozen_us = wall->frozen ? now_us + lead_us : 0;
		put(next->show, name, &head, &unused);
		free(pins.at);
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
		return error_set(err, ERROR_INVALID,
			"index is %d, past the end of playlist \"%s\". Use 0 to %zu.", index,
			showing.slot.playlist->resource.name,
			showing.slot.playlist->items.count - 1);
	move(&head, showing.program,
		loop_origin_us(program_loop(showing.program), index, showing.cue.round, now_us),
		(struct pins){ 0 }, now_us);
	return put(draft, wall, &head, err);
}
