#include "server/media/player.h"

#include <stdlib.h>

#include "proto/os/clock.h"
#include "proto/os/priority.h"

#define RING_MAX_FRAMES 8
#define RING_MAX_BYTES (32 << 20)
#define IDLE_NS (2 * NS_PER_S)
/* A step back this small holds the picture for a moment, which shows less than a seek. */
#define STEP_IGNORED_US (100 * US_PER_MS)

struct player {
	struct decode_service *service;
	struct cache *cache;
	struct clip clip;
	int depth;
	pthread_t thread;
	atomic_bool cancel;

	pthread_mutex_t lock; /* over what follows; never held while decoding */
	pthread_cond_t wake;
	enum player_state state;
	int64_t wanted_us;
	int64_t idle_at_ns;
	struct queued_frame ring[RING_MAX_FRAMES]; /* the first is the one on show */
	int first, count;
};

static struct queued_frame *ring_at(struct player *player, int index)
{
	return &player->ring[(player->first + index) % RING_MAX_FRAMES];
}

static void ring_drop(struct player *player, int count)
{
	for (; count > 0; count--) {
		clip_frame_release(ring_at(player, 0)->frame);
		player->first = (player->first + 1) % RING_MAX_FRAMES;
		player->count--;
	}
}

/* Drops what has been overtaken, or everything if the clock has gone back. */
static void ring_trim(struct player *player)
{
	if (player->count > 0 && player->wanted_us < ring_at(player, 0)->from_us - STEP_IGNORED_US)
		ring_drop(player, player->count);
	while (player->count > 1 && ring_at(player, 1)->from_us <= player->wanted_us)
		ring_drop(player, 1);
}

/* Where the ring ends, unless the wall is already past that. */
static int64_t next_offset(struct player *player)
{
	if (player->count == 0)
		return player->wanted_us;
	return MAX(player->wanted_us, ring_at(player, player->count - 1)->until_us);
}

/* Called with the lock, which it lets go of meanwhile. */
static void make_next(struct player *player, struct decode_job *job)
{
	const struct clip *clip = &player->clip;
	int64_t offset_us = next_offset(player);

	pthread_mutex_unlock(&player->lock);

	struct clip_frame *frame = decode_job_frame(job, floor_mod(offset_us, clip_lap_us(clip)));
	bool whole = cache_is_whole(player->cache, clip, clock_monotonic_ns());

	pthread_mutex_lock(&player->lock);
	if (!frame) {
		player->state = PLAYER_FAILED;
		return;
	}

	struct queued_frame made = queued_frame_of(frame, clip, offset_us);

	if (made.from_us <= next_offset(player))
		*ring_at(player, player->count++) = made;
	else
		clip_frame_release(frame); /* the clock went back meanwhile */
	ring_trim(player);
	if (whole)
		player->state = PLAYER_ENDED;
}

/* A player that has failed stays too, so that its run is not tried again at every frame. */
static void *play(void *argument)
{
	struct player *player = argument;
	struct decode_job *job = decode_job_begin(player->service, &player->clip, &player->cancel);

	priority_batch();
	pthread_setname_np(pthread_self(), "decoder");
	pthread_mutex_lock(&player->lock);
	while (!player->cancel && player->state != PLAYER_ENDED) {
		if (player->state == PLAYER_RUNNING && player->count < player->depth)
			make_next(player, job);
		else if (clock_monotonic_ns() < player->idle_at_ns)
			clock_cond_wait(&player->wake, &player->lock, player->idle_at_ns);
		else
			break;
	}
	player->state = PLAYER_ENDED;
	pthread_mutex_unlock(&player->lock);
	ring_drop(player, player->count); /* nobody looks at the ring of a player that has ended */
	decode_job_end(job);
	return NULL;
}

enum player_state player_ask(
	struct player *player, int64_t offset_us, int64_t patience_us, struct queued_frame *queued)
{
	pthread_mutex_lock(&player->lock);

	enum player_state state = player->state;

	*queued = (struct queued_frame){ 0 };
	if (state == PLAYER_RUNNING) {
		player->wanted_us = offset_us;
		ring_trim(player);
		if (player->count < player->depth)
			pthread_cond_signal(&player->wake);
		if (player->count > 0) {
			*queued = *ring_at(player, 0);
			clip_frame_hold(queued->frame);
			/* Nobody will ask again while this frame lasts. */
			patience_us += MAX(queued->until_us - offset_us, 0);
		}
	}
	player->idle_at_ns = clock_monotonic_ns() + patience_us * NS_PER_US + IDLE_NS;
	pthread_mutex_unlock(&player->lock);
	return state;
}

static int depth_for(const struct clip *clip)
{
	int fitting = RING_MAX_BYTES / (clip->width * clip->height * 3);

	return clip->duration_us ? CLAMP(fitting, 3, RING_MAX_FRAMES) : 1;
}

static void player_free(struct player *player)
{
	pthread_cond_destroy(&player->wake);
	pthread_mutex_destroy(&player->lock);
	free(player);
}

struct player *player_start(struct decode_service *service, struct cache *cache,
	const struct clip *clip, int64_t offset_us)
{
	struct player *player = xcalloc(1, sizeof *player);

	player->service = service;
	player->cache = cache;
	player->clip = *clip;
	player->depth = depth_for(clip);
	player->wanted_us = offset_us;
	player->idle_at_ns = clock_monotonic_ns() + IDLE_NS;
	pthread_mutex_init(&player->lock, NULL);
	clock_cond_init(&player->wake);
	if (pthread_create(&player->thread, NULL, play, player) != 0) {
		player_free(player);
		return NULL;
	}
	return player;
}

bool player_reap(struct player *player)
{
	if (pthread_tryjoin_np(player->thread, NULL) != 0)
		return false;
	player_free(player);
	return true;
}

void player_destroy(struct player *player)
{
	pthread_mutex_lock(&player->lock);
	player->cancel = true;
	pthread_cond_signal(&player->wake);
	pthread_mutex_unlock(&player->lock);
	pthread_join(player->thread, NULL);
	player_free(player);
}
