/* The frame loop. One thread draws every screen a little ahead of time, and sleeps between. */
#pragma once

#include "server/play/output.h"
#include "server/store/play_log.h"

struct frame_loop;

struct frame_loop *frame_loop_create(
	struct control *control, struct link *link, struct play_log *play_log, int64_t lead_us);
/* Accepts NULL. */
void frame_loop_destroy(struct frame_loop *frame_loop);

/* Whether the loop has come round since the last call. Even idle, it does four times a second. */
bool frame_loop_has_turned(struct frame_loop *frame_loop);

/* Takes an input's newest picture, or NULL when it gives the wall back. Only swaps a pointer. */
void frame_loop_put_live(struct frame_loop *frame_loop, const struct input *input,
	const struct live_frame *live_frame);
/* Those that are on a wall. The caller clears them. */
void frame_loop_get_live(
	struct frame_loop *frame_loop, const struct wall *wall, struct live_frames *live_frames);

/* A copy of a wall's newest frame, once it reflects every edit made so far. `exposure` may be NULL.
 */
struct image *frame_loop_canvas(struct frame_loop *frame_loop, const char *wall,
	struct exposure *exposure, struct error *err);
