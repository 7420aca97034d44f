/*
 * A thread that keeps a few cels ready for one run of a reel. It ends by itself once nobody asks
 * for them or the cache has the whole reel. Offsets count from the run's start, across laps.
 */
#pragma once

#include "server/media/lab.h"

/* A cel at its place in a run. */
struct queued_frame {
	struct cel *cel;
	int64_t from_us, until_us;
};

enum player_state {
	PLAYER_RUNNING,
	PLAYER_FAILED,
	PLAYER_ENDED,
};

struct player;

/* NULL if there are no more threads to be had. */
struct player *player_start(
	struct lab *lab, struct cache *cache, const struct reel *reel, int64_t offset_us);
/* Frees the player if its thread is gone, and says whether it did. Never waits. */
bool player_reap(struct player *player);
/* Stops the thread and waits for it. */
void player_destroy(struct player *player);

/*
 * Moves to the offset and stays for at least patience_us. Gives the cel there, for the caller to
 * hold; or the newest before it, if the thread is behind; or none. Never waits for the thread.
 */
enum player_state player_ask(
	struct player *player, int64_t offset_us, int64_t patience_us, struct queued_frame *queued);

/* Places a cel in the lap that the offset is in. */
static inline struct queued_frame queued_frame_of(
	struct cel *cel, const struct reel *reel, int64_t offset_us)
{
	int64_t lap_start_us = offset_us - floor_mod(offset_us, reel_lap_us(reel));

	return (struct queued_frame){ cel, lap_start_us + cel->from_us,
		lap_start_us + cel->until_us };
}
