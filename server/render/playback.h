/*
 * A playback is a sequence as it plays. Its layers start with the item that holds them, unless an
 * edit has pinned them elsewhere to keep what they were playing.
 */
#pragma once

#include "server/model/playhead.h"
#include "server/render/sequence.h"

struct playback {
	const struct sequence *sequence;
	struct loop loop; /* the sequence's, with the seed of this run */
	int64_t origin_us;
	int64_t place; /* tells it from the others in its program; 0 for the outermost */
};

struct playback playback_outermost(const struct sequence *sequence, int64_t origin_us);
/* The playback of one layer of the item that `cue` names. `head` may be NULL. */
struct playback playback_within(
	const struct playback *outer, struct cue cue, size_t layer, const struct playhead *head);

/* Draws the instant paint->now_us over the canvas, and cues what comes next. */
void playback_draw(const struct playback *playback, struct image *canvas, struct paint *paint);

/*
 * Moves `is`, and pins the layers within it, so that each item that `was` plays at now_us goes on
 * undisturbed. `head` has the old pins; the new ones are added to *pins, which the caller frees.
 */
void playback_follow(struct playback *is, const struct playback *was, const struct playhead *head,
	int64_t now_us, struct pins *pins);
