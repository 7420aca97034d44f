#include "server/media/reels.h"

#include <stdlib.h>

#include "proto/os/clock.h"
#include "server/media/player.h"

/* Past this, a new run is pending until another ends. */
#define RUNS_MAX 64
#define CUE_MAX_US (10 * US_PER_S)

struct run {
	struct reel reel;
	int64_t start_us;
	struct player *player;
};

struct reels {
	struct cache *cache;
	struct lab *lab;
	pthread_mutex_t lock; /* over the runs */
	struct run runs[RUNS_MAX];
	int run_count;
};

struct reels *reels_create(const char *files_directory)
{
	struct reels *reels = xcalloc(1, sizeof *reels);

	reels->cache = cache_create(REELS_CACHE_BYTES);
	reels->lab = lab_create(files_directory, reels->cache);
	pthread_mutex_init(&reels->lock, NULL);
	return reels;
}

void reels_destroy(struct reels *reels)
{
	if (!reels)
		return;
	for (int i = 0; i < reels->run_count; i++)
		player_destroy(reels->runs[i].player);
	pthread_mutex_destroy(&reels->lock);
	lab_destroy(reels->lab);
	cache_destroy(reels->cache);
	free(reels);
}

static void start_run(
	struct reels *reels, const struct reel *reel, int64_t start_us, int64_t offset_us)
{
	for (int i = reels->run_count - 1; i >= 0; i--)
		if (player_reap(reels->runs[i].player))
			reels->runs[i] = reels->runs[--reels->run_count];
	if (reels->run_count == RUNS_MAX)
		return;

	struct player *player = player_start(reels->lab, reels->cache, reel, offset_us);

	if (player)
		reels->runs[reels->run_count++] = (struct run){ *reel, start_us, player };
}

/* Asks the run's player, or starts one. False if it has failed. */
static bool ask_player(struct reels *reels, const struct reel *reel, int64_t start_us,
	int64_t offset_us, int64_t patience_us, struct queued_frame *queued)
{
	enum player_state state = PLAYER_ENDED;

	if (!reel->duration_us)
		start_us = 0; /* all runs of a picture are alike */
	pthread_mutex_lock(&reels->lock);
	for (int i = 0; i < reels->run_count && state == PLAYER_ENDED; i++) {
		const struct run *run = &reels->runs[i];

		if (run->start_us == start_us && reel_compare(&run->reel, reel) == 0)
			state = player_ask(run->player, offset_us, patience_us, queued);
	}
	if (state == PLAYER_ENDED)
		start_run(reels, reel, start_us, offset_us);
	pthread_mutex_unlock(&reels->lock);
	return state != PLAYER_FAILED;
}

static int64_t offset_in_run(const struct reel *reel, int64_t start_us, int64_t now_us)
{
	return reel->duration_us ? now_us - start_us : 0;
}

static struct glimpse glimpse_of(
	struct queued_frame queued, const struct reel *reel, int64_t start_us, int64_t now_us)
{
	bool moves = reel->duration_us > 0;

	return (struct glimpse){ .cel = queued.cel,
		.until_us = moves ? MAX(start_us + queued.until_us, now_us) : INT64_MAX };
}

struct glimpse reels_play(
	struct reels *reels, const struct reel *reel, int64_t start_us, int64_t now_us)
{
	int64_t offset_us = offset_in_run(reel, start_us, now_us), now_ns = clock_monotonic_ns();
	struct queued_frame queued = { 0 };

	if (!cache_is_whole(reels->cache, reel, now_ns) &&
		!ask_player(reels, reel, start_us, offset_us, 0, &queued))
		return (struct glimpse){ .until_us = INT64_MAX };

	/* After the player, which may just have completed the reel and ended. */
	struct cel *cached =
		cache_find(reels->cache, reel, floor_mod(offset_us, reel_lap_us(reel)), now_ns);

	if (cached) {
		cel_release(queued.cel);
		queued = queued_frame_of(cached, reel, offset_us);
	}
	if (!queued.cel)
		return (struct glimpse){ .pending = true, .until_us = now_us };
	return glimpse_of(queued, reel, start_us, now_us);
}

void reels_cue(struct reels *reels, const struct reel *reel, int64_t start_us, int64_t now_us)
{
	int64_t offset_us = offset_in_run(reel, start_us, MAX(now_us, start_us));
	struct queued_frame queued = { 0 };

	if (!cache_is_whole(reels->cache, reel, clock_monotonic_ns()))
		ask_player(reels, reel, start_us, offset_us,
			CLAMP(start_us - now_us, 0, CUE_MAX_US), &queued);
	cel_release(queued.cel);
}

struct glimpse reels_fetch(
	struct reels *reels, const struct reel *reel, int64_t start_us, int64_t now_us)
{
	int64_t offset_us = offset_in_run(reel, start_us, now_us);
	int64_t in_lap_us = floor_mod(offset_us, reel_lap_us(reel));
	struct cel *cel = cache_find(reels->cache, reel, in_lap_us, clock_monotonic_ns());

	if (!cel)
		cel = lab_make_one(reels->lab, reel, in_lap_us);
	if (!cel)
		return (struct glimpse){ .until_us = INT64_MAX };
	return glimpse_of(queued_frame_of(cel, reel, offset_us), reel, start_us, now_us);
}

void reels_explain(struct reels *reels, const struct reel *reel, struct error *err)
{
	lab_explain(reels->lab, reel, err);
}
