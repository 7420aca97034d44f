/*
 * A thread that keeps a few frames ready for one run of a clip. It ends by itself once nobody asks
 * for them or the cache has the whole clip. Offsets count from the run's start, across laps.
 */
#pragma once

#include "server/media/decode_service.h"

/* A frame at its place in a run. */
struct queued_frame {
	struct clip_frame *frame;
	int64_t from_us, until_us;
};

enum player_state {
	PLAYER_RUNNING,
	PLAYER_FAILED,
	PLAYER_ENDED,
};

struct player;

/* NULL if there are no more threads to be had. */
struct player *player_start(struct decode_service *service, struct cache *cache,
	const struct clip *clip, int64_t offset_us);
/* Frees the player if its thread is gone, and says whether it did. Never waits. */
bool player_reap(struct player *player);
/* Stops the thread and waits for it. */
void player_destroy(struct player *player);

/*
 * Moves to the offset and stays for at least patience_us. Gives the frame there, for the caller to
 * hold; or the newest before it, if the thread is behind; or none. Never waits for the thread.
 */
enum player_state player_ask(
	struct player *player, int64_t offset_us, int64_t patience_us, struct queued_frame *queued);

/* Places a frame in the lap that the offset is in. */
static inline struct queued_frame queued_frame_of(
	struct clip_frame *frame, const struct clip *clip, int64_t offset_us)
{
	int64_t lap_start_us = offset_us - floor_mod(offset_us, clip_lap_us(clip));

	return (struct queued_frame){ frame, lap_start_us + frame->from_us,
		lap_start_us + frame->until_us };
}
