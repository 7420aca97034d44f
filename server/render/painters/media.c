#include "server/render/painter.h"

#include <stdlib.h>

#include "server/media/reels.h"
#include "server/model/media.h"

struct prepared {
	struct reels *reels;
	struct reel reel;
};

static void *prepare(const struct item *item, const struct render_target *target,
	int64_t *natural_us, struct error *err)
{
	const struct media *media = show_need(target->show, KIND_MEDIA, item->media.media, err);

	if (!media)
		return NULL;

	struct prepared *prepared = xcalloc(1, sizeof *prepared);
	struct reel *reel = &prepared->reel;

	prepared->reels = target->render->reels;
	*reel = reel_of(media, target->width, target->height, item->media.fit);
	if (reel->duration_us)
		*natural_us = reel->duration_us;
	return prepared;
}

static void draw(const void *state, struct image *canvas, int64_t start_us, struct paint *paint)
{
	const struct prepared *prepared = state;
	struct glimpse glimpse = paint->patient
		? reels_fetch(prepared->reels, &prepared->reel, start_us, paint->now_us)
		: reels_play(prepared->reels, &prepared->reel, start_us, paint->now_us);

	if (glimpse.cel)
		cel_draw(glimpse.cel, canvas);
	else if (!glimpse.pending)
		reels_explain(prepared->reels, &prepared->reel, &paint->failure);
	cel_release(glimpse.cel);
	paint->missing |= glimpse.pending;
	paint_changes_at(paint, glimpse.until_us);
}

static void cue(const void *state, int64_t start_us, struct paint *paint)
{
	const struct prepared *prepared = state;

	if (!paint->patient)
		reels_cue(prepared->reels, &prepared->reel, start_us, paint->now_us);
}

const struct painter media_painter = {
	.prepare = prepare, .draw = draw, .cue = cue, .release = free
};
