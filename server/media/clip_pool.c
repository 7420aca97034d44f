#include "server/media/clip_pool.h"

#include <stdlib.h>

#include "proto/os/clock.h"
#include "server/media/player.h"

/* Past this, a new run is pending until another ends. */
#define RUNS_MAX 64
#define CUE_MAX_US (10 * US_PER_S)

struct run {
	struct clip clip;
	int64_t start_us;
	struct player *player;
};

struct clip_pool {
	struct cache *cache;
	struct decode_service *service;
	pthread_mutex_t lock; /* over the runs */
	struct run runs[RUNS_MAX];
	int run_count;
};

struct clip_pool *clip_pool_create(const char *files_directory, struct worker *timers)
{
	struct clip_pool *pool = xcalloc(1, sizeof *pool);

	pool->cache = cache_create(CLIP_POOL_CACHE_BYTES);
	pool->service = decode_service_create(files_directory, pool->cache, timers);
	pthread_mutex_init(&pool->lock, NULL);
	return pool;
}

void clip_pool_destroy(struct clip_pool *pool)
{
	if (!pool)
		return;
	for (int i = 0; i < pool->run_count; i++)
		player_destroy(pool->runs[i].player);
	pthread_mutex_destroy(&pool->lock);
	decode_service_destroy(pool->service);
	cache_destroy(pool->cache);
	free(pool);
}

static void start_run(
	struct clip_pool *pool, const struct clip *clip, int64_t start_us, int64_t offset_us)
{
	for (int i = pool->run_count - 1; i >= 0; i--)
		if (player_reap(pool->runs[i].player))
			pool->runs[i] = pool->runs[--pool->run_count];
	if (pool->run_count == RUNS_MAX)
		return;

	struct player *player = player_start(pool->service, pool->cache, clip, offset_us);

	if (player)
		pool->runs[pool->run_count++] = (struct run){ *clip, start_us, player };
}

/* Asks the run's player, or starts one. False if it has failed. */
static bool ask_player(struct clip_pool *pool, const struct clip *clip, int64_t start_us,
	int64_t offset_us, int64_t patience_us, struct queued_frame *queued)
{
	enum player_state state = PLAYER_ENDED;

	if (!clip->duration_us)
		start_us = 0; /* all runs of a picture are alike */
	pthread_mutex_lock(&pool->lock);
	for (int i = 0; i < pool->run_count && state == PLAYER_ENDED; i++) {
		const struct run *run = &pool->runs[i];

		if (run->start_us == start_us && clip_compare(&run->clip, clip) == 0)
			state = player_ask(run->player, offset_us, patience_us, queued);
	}
	if (state == PLAYER_ENDED)
		start_run(pool, clip, start_us, offset_us);
	pthread_mutex_unlock(&pool->lock);
	return state != PLAYER_FAILED;
}

static int64_t offset_in_run(const struct clip *clip, int64_t start_us, int64_t now_us)
{
	return clip->duration_us ? now_us - start_us : 0;
}

static struct frame_lookup lookup_of(
	struct queued_frame queued, const struct clip *clip, int64_t start_us, int64_t now_us)
{
	bool moves = clip->duration_us > 0;

	return (struct frame_lookup){ .frame = queued.frame,
		.until_us = moves ? MAX(start_us + queued.until_us, now_us) : INT64_MAX };
}

struct frame_lookup clip_pool_play(
	struct clip_pool *pool, const struct clip *clip, int64_t start_us, int64_t now_us)
{
	int64_t offset_us = offset_in_run(clip, start_us, now_us), now_ns = clock_monotonic_ns();
	struct queued_frame queued = { 0 };

	if (!cache_is_whole(pool->cache, clip, now_ns) &&
		!ask_player(pool, clip, start_us, offset_us, 0, &queued))
		return (struct frame_lookup){ .until_us = INT64_MAX };

	/* After the player, which may just have completed the clip and ended. */
	struct clip_frame *cached =
		cache_find(pool->cache, clip, floor_mod(offset_us, clip_lap_us(clip)), now_ns);

	if (cached) {
		clip_frame_release(queued.frame);
		queued = queued_frame_of(cached, clip, offset_us);
	}
	if (!queued.frame)
		return (struct frame_lookup){ .pending = true, .until_us = now_us };
	return lookup_of(queued, clip, start_us, now_us);
}

void clip_pool_cue(
	struct clip_pool *pool, const struct clip *clip, int64_t start_us, int64_t now_us)
{
	int64_t offset_us = offset_in_run(clip, start_us, MAX(now_us, start_us));
	struct queued_frame queued = { 0 };

	if (!cache_is_whole(pool->cache, clip, clock_monotonic_ns()))
		ask_player(pool, clip, start_us, offset_us, CLAMP(start_us - now_us, 0, CUE_MAX_US),
			&queued);
	clip_frame_release(queued.frame);
}

struct frame_lookup clip_pool_fetch(
	struct clip_pool *pool, const struct clip *clip, int64_t start_us, int64_t now_us)
{
	int64_t offset_us = offset_in_run(clip, start_us, now_us);
	int64_t in_lap_us = floor_mod(offset_us, clip_lap_us(clip));
	struct clip_frame *frame = cache_find(pool->cache, clip, in_lap_us, clock_monotonic_ns());

	if (!frame)
		frame = decode_service_frame(pool->service, clip, in_lap_us);
	if (!frame)
		return (struct frame_lookup){ .until_us = INT64_MAX };
	return lookup_of(queued_frame_of(frame, clip, offset_us), clip, start_us, now_us);
}

void clip_pool_explain(struct clip_pool *pool, const struct clip *clip, struct error *err)
{
	decode_service_explain(pool->service, clip, err);
}
