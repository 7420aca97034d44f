/*
 * A take is a score as it plays. Its layers start with the item that holds them, unless an edit
 * has pinned them elsewhere to keep what they were playing.
 */
#pragma once

#include "server/model/playhead.h"
#include "server/render/score.h"

struct take {
	const struct score *score;
	struct loop loop; /* the score's, with the seed of this run */
	int64_t origin_us;
	int64_t place; /* tells it from the others in its program; 0 for the outermost */
};

struct take take_outermost(const struct score *score, int64_t origin_us);
/* The take of one layer of the item that `cue` names. `head` may be NULL. */
struct take take_within(
	const struct take *outer, struct cue cue, size_t layer, const struct playhead *head);

/* Draws the instant paint->now_us over the canvas, and cues what comes next. */
void take_draw(const struct take *take, struct image *canvas, struct paint *paint);

/*
 * Moves `is`, and pins the layers within it, so that each item that `was` plays at now_us goes on
 * undisturbed. `head` has the old pins; the new ones are added to *pins, which the caller frees.
 */
void take_follow(struct take *is, const struct take *was, const struct playhead *head,
	int64_t now_us, struct pins *pins);
