/* One screen in the frame loop: its canvas, and the tiles that each frame changes. */
#pragma once

#include "proto/base/ref.h"
#include "server/link/link.h"
#include "server/play/draw_pool.h"
#include "server/play/play_tracker.h"
#include "server/render/live_frames.h"
#include "server/render/pace.h"
#include "server/render/screen.h"
#include "server/wall/power.h"

/* A frame's share of full light, of LINK_LEVEL_FULL. */
struct exposure {
	int wanted;
	int level; /* within the current budget */
};

/* A canvas that other threads may read until they return it. */
struct canvas_loan {
	struct ref ref;
	struct image *canvas;
};

/* Starts as zeros. */
struct output {
	const struct screen *screen; /* its snapshot is held for it */
	struct pace pace;
	struct play_tracker tracker;
	struct live_frames live_frames;
	bool taken_over;          /* the live frames hide the whole show */
	bool whole;               /* every painter drew its part of the last frame */
	struct image *canvas;     /* the last frame; NULL before the first */
	struct image *next;       /* the one being drawn */
	struct image *held;       /* the show, as it was frozen */
	struct canvas_loan *loan; /* of the canvas, if anyone has asked for it */
	struct exposure exposure, next_exposure;
	struct limiter limiter;
	struct meter meter;
	double *panel_amps;       /* kept only under a budget */
	bool layout_changed;      /* the wall or its nodes, since the canvas was cut */
	uint64_t wanted_serial;   /* of the newest snapshot that changed its picture */
	uint64_t drawn_serial;    /* of the snapshot that the canvas came from */
	int64_t cost_ns;          /* of the last frame */
	int64_t frozen_us;        /* `held` is the whole picture of this instant */
	int64_t missing_since_us; /* 0 unless a painter has had nothing to show */
};

/* Asks for a frame of a screen that is new or has changed, as soon after `horizon_us` as may be. */
void output_retarget(
	struct output *output, const struct screen *screen, uint64_t serial, int64_t horizon_us);
void output_finish(struct output *output);
/* Picks out the screen's own live frames, and asks for a frame if they have changed. */
void output_select_live(struct output *output, const struct live_frames *all);

/*
 * Draws the paint's instant into `next`, with its show and its fonts. False if it is better to keep
 * the last frame a little longer.
 */
bool output_draw(struct output *output, struct paint paint);
/*
 * A list of packets: the tiles in which `next` differs from the canvas, or all of them in a new
 * layout. The pool, unless it is NULL, shares the work.
 */
struct inbox_entry *output_cut(
	struct output *output, struct draw_pool *pool, int64_t at_us, int64_t show_at_ns);
/* Makes `next` the canvas. */
void output_flip(struct output *output, uint64_t serial);
/* Between frames. */
struct canvas_loan *output_lend(struct output *output);
/* From any thread, with no lock. Accepts NULL. */
void canvas_loan_return(struct canvas_loan *loan);
