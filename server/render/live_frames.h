/* The layer between the show and its alerts: the newest picture of each live input. */
#pragma once

#include "proto/base/ref.h"
#include "server/model/input.h"

/* It never changes, so threads share it freely. */
struct live_frame {
	const struct input *input;
	struct image *picture;
	struct in6_addr sender;
	struct ref ref;
};

/* From the bottom up: by priority, then by who came on last. It starts as zeros. */
struct live_frames {
	const struct live_frame *at[INPUTS_MAX + 1]; /* and the keyboard's editor */
	size_t count;
};

/* Takes the picture. The caller holds the result. */
const struct live_frame *live_frame_create(
	const struct input *input, struct image *picture, const struct in6_addr *sender);
/* Accepts NULL. */
void live_frame_release(const struct live_frame *held);
/* The part of a wall that it covers, which may be empty. */
struct rect live_frame_area(const struct live_frame *live_frame, const struct wall *wall);

/* Makes `live frame`, which may be NULL, the input's. The caller's hold is swapped for one on the
 * old. */
const struct live_frame *live_frames_swap(struct live_frames *live_frames,
	const struct input *input, const struct live_frame *live_frame);
/* Makes `some` those of `all` that are on a wall. True if that changed it. */
bool live_frames_select(
	struct live_frames *some, const struct live_frames *all, const struct wall *wall);
void live_frames_clear(struct live_frames *live_frames);
/* A copy on the heap, with holds of its own. */
NEVER_NULL struct live_frames *live_frames_clone(const struct live_frames *live_frames);
/* Accepts NULL. */
void live_frames_destroy(struct live_frames *live_frames);

/* Whether together they leave nothing to see of the show. */
bool live_frames_cover(const struct live_frames *live_frames, const struct wall *wall);
void live_frames_draw(
	const struct live_frames *live_frames, const struct wall *wall, struct image *canvas);
