/*
 * The thread that runs playout, and the ways in and out of it. Everything comes by a mailbox and
 * leaves by an inbox, so that the thread takes no lock. Any thread may call these.
 */
#pragma once

#include "server/play/playout.h"

struct frame_loop;

/* `jobs` frees old snapshots. The options' `post` and `context` are filled in here. */
struct frame_loop *frame_loop_create(struct control *control, struct link *link,
	struct worker *jobs, struct playout_options options);
/* Accepts NULL. */
void frame_loop_destroy(struct frame_loop *loop);

/* Whether the loop has come round since the last call. Even idle, it does four times a second. */
bool frame_loop_has_turned(struct frame_loop *loop);

/* Takes an input's newest picture, or NULL when it gives the wall back. */
void frame_loop_put_live(
	struct frame_loop *loop, const struct input *input, const struct live_frame *live_frame);
/* Those that are on a wall. The caller clears them. */
void frame_loop_get_live(
	struct frame_loop *loop, const struct wall *wall, struct live_frames *live_frames);

/* A copy of a wall's newest frame, once it shows every edit so far. `exposure` may be NULL. */
struct image *frame_loop_canvas(
	struct frame_loop *loop, const char *wall, struct exposure *exposure, struct error *err);
