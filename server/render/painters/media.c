#include "server/render/painter.h"

#include <stdlib.h>

#include "server/media/clip_pool.h"
#include "server/model/media.h"

struct prepared {
	struct clip_pool *clips;
	struct clip clip;
};

static void *prepare(const struct item *item, const struct render_target *target,
	int64_t *natural_us, struct error *err)
{
	const struct media *media = show_need_media(target->show, item->media.media, err);

	if (!media)
		return NULL;

	struct prepared *prepared = xcalloc(1, sizeof *prepared);
	struct clip *clip = &prepared->clip;

	prepared->clips = target->render->clips;
	*clip = clip_of(media, target->width, target->height, item->media.fit);
	if (clip->duration_us)
		*natural_us = clip->duration_us;
	return prepared;
}

static void draw(const void *state, struct image *canvas, int64_t start_us, struct paint *paint)
{
	const struct prepared *prepared = state;
	struct frame_lookup lookup = paint->patient
		? clip_pool_fetch(prepared->clips, &prepared->clip, start_us, paint->now_us)
		: clip_pool_play(prepared->clips, &prepared->clip, start_us, paint->now_us);

	if (lookup.frame)
		clip_frame_draw(lookup.frame, canvas);
	else if (!lookup.pending)
		clip_pool_explain(prepared->clips, &prepared->clip, &paint->failure);
	clip_frame_release(lookup.frame);
	paint->missing |= lookup.pending;
	paint_changes_at(paint, lookup.until_us);
}

static void cue(const void *state, int64_t start_us, struct paint *paint)
{
	const struct prepared *prepared = state;

	if (!paint->patient)
		clip_pool_cue(prepared->clips, &prepared->clip, start_us, paint->now_us);
}

const struct painter media_painter = {
	.prepare = prepare, .draw = draw, .cue = cue, .release = free
};
