/*
 * A painter draws one type of item. Whatever is slow happens in prepare(), when the show is
 * edited, or on a decoder's thread. What draw() gives depends only on its arguments, so the wall
 * and a preview agree.
 */
#pragma once

#include "server/items/item.h"
#include "server/model/wall.h"
#include "server/resource/show.h"

/* The natural length of an item that has none of its own. */
#define STILL_DURATION_US INT64_C(5000000)

/* What painters share for the life of the server. Each part is safe to use from any thread. */
struct render_context {
	struct fonts *fonts;
	struct clip_pool *clips;
	struct failures *failures; /* may be NULL */
	const char *files_directory;
};

/* What an item is prepared for. */
struct render_target {
	const struct render_context *render;
	const struct show *show; /* only for the call; what the item names outlasts it */
	int width, height, fps;
};

/* One frame being drawn. Instants are on the calendar clock. */
struct paint {
	const struct show *show; /* the newest, for variables, which change without a prepare() */
	struct fonts *fonts;     /* a drawing thread's own; NULL on any other thread */
	const struct wall *wall; /* for its panels */
	const struct playhead *playhead; /* the wall's, or NULL */
	const struct time_zone *tz;      /* the wall's */
	int x, y;                        /* where this canvas lies on the wall's */
	int64_t now_us;
	bool patient;  /* a preview waits for decoders; the wall never does */
	bool timeless; /* it will be shown at some other time, so clocks are left blank */
	bool leaving;  /* the item is over, and holds its last picture for a transition */

	int64_t next_us; /* painters lower it to when their picture may next differ */
	bool missing;    /* a painter had nothing to show yet, so the frame is better held back */
	struct error failure; /* see paint_fail() */
};

struct painter {
	/*
	 * Returns state that is never written again, so that threads can draw from it at once; or
	 * NULL with err set. The item outlasts the state. *natural_us starts as STILL_DURATION_US.
	 */
	void *(*prepare)(const struct item *item, const struct render_target *target,
		int64_t *natural_us, struct error *err);
	/*
	 * Draws, over what is on the canvas, the run of the item that began at start_us. A run that
	 * outlasts the natural length repeats.
	 */
	void (*draw)(
		const void *state, struct image *canvas, int64_t start_us, struct paint *paint);
	/*
	 * Optional: called at each edit that would keep the state, on the editing thread. False
	 * means that the show's variables now call for a new prepare().
	 */
	bool (*suits)(const void *state, const struct show *show);
	/* Optional: adds to a set the names of the variables that it shows. */
	void (*list_mentions)(const void *state, json_t *names);
	/* Optional: a run begins at start_us, within a second or so. It may be told many times. */
	void (*cue)(const void *state, int64_t start_us, struct paint *paint);
	void (*release)(void *state);
};

#define PAINTER_DECLARE(id, name) extern const struct painter name##_painter;
ITEM_PAINTED_TYPES(PAINTER_DECLARE)

static inline void paint_changes_at(struct paint *paint, int64_t instant_us)
{
	paint->next_us = MIN(paint->next_us, instant_us);
}

/* From draw(): the item cannot be shown, for the reason given. The wall reports it and moves on. */
#define paint_fail(paint, ...) error_format(&(paint)->failure, ERROR_UNAVAILABLE, __VA_ARGS__)
