#include "server/render/playback.h"

#include "proto/os/clock.h"
#include "server/render/compose.h"

/* Time for a decoder to open its file, and a bound on how many that may start. */
#define CUE_AHEAD_US US_PER_S
#define CUE_AHEAD_ITEMS 3

static void draw_layer(const struct layer *layer, const struct playback *playback,
	struct image *canvas, struct paint *paint)
{
	if (layer->opacity == 0 || playback->loop.count == 0)
		return;

	struct image view = image_view(canvas, layer->area);
	struct image *under = layer->opacity < 100 ? image_clone(&view) : NULL;

	paint->x += layer->area.x;
	paint->y += layer->area.y;
	playback_draw(playback, &view, paint);
	paint->x -= layer->area.x;
	paint->y -= layer->area.y;
	if (under)
		compose_mix(&view, under, (100 - layer->opacity) * COMPOSE_FULL / 100);
	image_destroy(under);
}

/* The last frame stays on the wall for the moment that it takes to leave the item out. */
static void notice_failure(const struct sequence *sequence, size_t index, struct paint *paint)
{
	if (paint->failure.code == ERROR_NONE || paint->patient)
		return;
	sequence_report(sequence, index, paint->show, &paint->failure);
	paint->failure.code = ERROR_NONE;
	paint->missing = true;
}

static void draw_item(
	const struct playback *playback, struct cue cue, struct image *canvas, struct paint *paint)
{
	const struct prepared_item *prepared = &playback->sequence->items[cue.index];

	if (prepared->state) {
		prepared->painter->draw(prepared->state, canvas, cue.start_us, paint);
		notice_failure(playback->sequence, cue.index, paint);
	}
	for (size_t i = 0; i < prepared->layers.count; i++) {
		struct playback inner = playback_within(playback, cue, i, paint->playhead);

		draw_layer(&prepared->layers.at[i], &inner, canvas, paint);
	}
}

/* The item that is leaving holds its last picture; running on, it would be seen to start again. */
static void draw_leaving(
	const struct playback *playback, struct cue cue, struct image *canvas, struct paint *paint)
{
	struct paint past = *paint;

	past.now_us = cue.end_us - 1;
	past.leaving = true;
	draw_item(playback, cue, canvas, &past);
	paint->missing |= past.missing;
}

/* False unless the item is still taking over from another. */
static bool draw_transition(
	const struct playback *playback, struct cue cue, struct image *canvas, struct paint *paint)
{
	const struct transition *transition = playback->sequence->items[cue.index].transition;
	struct cue before;

	if (!transition || paint->leaving || cue.start_us == playback->origin_us)
		return false;

	int64_t elapsed_us = paint->now_us - cue.start_us;
	int64_t length_us = MIN(transition->duration_ms * US_PER_MS, cue.end_us - cue.start_us);

	if (elapsed_us >= length_us ||
		!loop_cue(playback->loop, playback->origin_us, cue.start_us - 1, &before) ||
		before.index == cue.index)
		return false;

	struct image *incoming = image_clone(canvas);

	draw_leaving(playback, before, canvas, paint);
	draw_item(playback, cue, incoming, paint);
	compose_transition(
		canvas, incoming, transition, (int)(elapsed_us * COMPOSE_FULL / length_us));
	image_destroy(incoming);
	paint_changes_at(paint, paint->now_us + 1);
	return true;
}

static void cue_item(const struct playback *playback, struct cue cue, struct paint *paint)
{
	const struct prepared_item *prepared = &playback->sequence->items[cue.index];

	if (prepared->state && prepared->painter->cue) {
		prepared->painter->cue(prepared->state, cue.start_us, paint);
		paint->failure.code = ERROR_NONE; /* it is reported when its turn comes */
	}
	for (size_t i = 0; i < prepared->layers.count; i++) {
		struct playback inner = playback_within(playback, cue, i, paint->playhead);
		struct cue first;

		if (loop_cue(inner.loop, inner.origin_us, cue.start_us, &first))
			cue_item(&inner, first, paint);
	}
}

static void cue_next(const struct playback *playback, struct cue cue, struct paint *paint)
{
	for (int i = 0; i < CUE_AHEAD_ITEMS; i++) {
		if (cue.end_us - paint->now_us > CUE_AHEAD_US) {
			paint_changes_at(paint, cue.end_us - CUE_AHEAD_US);
			return;
		}
		loop_cue(playback->loop, playback->origin_us, cue.end_us, &cue);
		cue_item(playback, cue, paint);
	}
}

void playback_draw(const struct playback *playback, struct image *canvas, struct paint *paint)
{
	struct cue cue;

	if (!loop_cue(playback->loop, playback->origin_us, paint->now_us, &cue))
		return;
	if (!draw_transition(playback, cue, canvas, paint))
		draw_item(playback, cue, canvas, paint);
	paint_changes_at(paint, cue.end_us);
	if (!paint->patient && !paint->leaving)
		cue_next(playback, cue, paint);
}
