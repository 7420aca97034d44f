#include "server/media/cache.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "proto/os/clock.h"

/* Without this, two walls whose clips do not both fit would evict each other for ever. */
#define IN_USE_NS (2 * NS_PER_S)
/* Enough to judge a clip's size by, and to start it while its decoder opens. */
#define LEADER_FRAMES 8

/* What is kept of one clip. */
struct cached_clip {
	struct clip clip; /* first, so that a clip can stand for its cached clip in the tree */
	TAILQ_ENTRY(cached_clip) link;
	int64_t used_ns;
	struct clip_frame **frames; /* in order of time, without overlaps */
	size_t count, bytes;
	int64_t covered_us;
};

struct cache {
	pthread_mutex_t lock;
	void *tree;
	TAILQ_HEAD(, cached_clip) by_use; /* least recent first */
	size_t bytes, max_bytes;
};

static int compare(const void *a, const void *b)
{
	return clip_compare(a, b);
}

static struct cached_clip *use_cached_clip(
	struct cache *cache, const struct clip *clip, int64_t now_ns)
{
	struct cached_clip **found = tfind(clip, &cache->tree, compare);

	if (!found)
		return NULL;
	(*found)->used_ns = now_ns;
	TAILQ_REMOVE(&cache->by_use, *found, link);
	TAILQ_INSERT_TAIL(&cache->by_use, *found, link);
	return *found;
}

static struct cached_clip *add_cached_clip(
	struct cache *cache, const struct clip *clip, int64_t now_ns)
{
	struct cached_clip *cached = xcalloc(1, sizeof *cached);

	cached->clip = *clip;
	cached->used_ns = now_ns;
	tsearch(cached, &cache->tree, compare);
	TAILQ_INSERT_TAIL(&cache->by_use, cached, link);
	cache->bytes += sizeof *cached;
	return cached;
}

/* A frame at a time, so that the lock is never held while a whole clip is freed. */
static void drop_last_frame(struct cache *cache, struct cached_clip *cached)
{
	struct clip_frame *frame = cached->frames[--cached->count];

	cache->bytes -= clip_frame_bytes(frame);
	cached->bytes -= clip_frame_bytes(frame);
	cached->covered_us -= frame->until_us - frame->from_us;
	clip_frame_release(frame);
	if (cached->count > 0)
		return;
	tdelete(cached, &cache->tree, compare);
	TAILQ_REMOVE(&cache->by_use, cached, link);
	cache->bytes -= sizeof *cached;
	free(cached->frames);
	free(cached);
}

static bool make_room(struct cache *cache, size_t bytes, int64_t now_ns)
{
	while (cache->bytes + bytes > cache->max_bytes) {
		struct cached_clip *oldest = TAILQ_FIRST(&cache->by_use);

		if (!oldest || now_ns - oldest->used_ns < IN_USE_NS)
			return false;
		drop_last_frame(cache, oldest);
	}
	return true;
}

/* The index of the first frame that ends after the offset. */
static size_t place_of(const struct cached_clip *cached, int64_t offset_us)
{
	size_t low = 0, high = cached->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (cached->frames[middle]->until_us <= offset_us)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static bool is_wanted(
	const struct cache *cache, const struct cached_clip *cached, const struct clip_frame *frame)
{
	size_t at = place_of(cached, frame->from_us);
	double whole_bytes =
		(double)cached->bytes * clip_lap_us(&cached->clip) / cached->covered_us;

	if (at < cached->count && cached->frames[at]->from_us < frame->until_us)
		return false;
	return cached->count < LEADER_FRAMES || whole_bytes <= cache->max_bytes;
}

static void add_frame(struct cache *cache, struct cached_clip *cached, struct clip_frame *frame)
{
	size_t at = place_of(cached, frame->from_us);

	cached->frames = xrealloc(cached->frames, cached->count + 1, sizeof *cached->frames);
	memmove(&cached->frames[at + 1], &cached->frames[at],
		(cached->count - at) * sizeof *cached->frames);
	cached->frames[at] = clip_frame_hold(frame);
	cached->count++;
	cached->covered_us += frame->until_us - frame->from_us;
	cached->bytes += clip_frame_bytes(frame);
	cache->bytes += clip_frame_bytes(frame);
}

void cache_offer(
	struct cache *cache, const struct clip *clip, struct clip_frame *frame, int64_t now_ns)
{
	pthread_mutex_lock(&cache->lock);

	struct cached_clip *cached = use_cached_clip(cache, clip, now_ns);

	if ((!cached || is_wanted(cache, cached, frame)) &&
		make_room(cache, clip_frame_bytes(frame) + (cached ? 0 : sizeof *cached), now_ns))
		add_frame(cache, cached ? cached : add_cached_clip(cache, clip, now_ns), frame);
	pthread_mutex_unlock(&cache->lock);
}

struct clip_frame *cache_find(
	struct cache *cache, const struct clip *clip, int64_t offset_us, int64_t now_ns)
{
	pthread_mutex_lock(&cache->lock);

	const struct cached_clip *cached = use_cached_clip(cache, clip, now_ns);
	size_t at = cached ? place_of(cached, offset_us) : 0;
	struct clip_frame *frame = NULL;

	if (cached && at < cached->count && cached->frames[at]->from_us <= offset_us)
		frame = clip_frame_hold(cached->frames[at]);
	pthread_mutex_unlock(&cache->lock);
	return frame;
}

bool cache_is_whole(struct cache *cache, const struct clip *clip, int64_t now_ns)
{
	pthread_mutex_lock(&cache->lock);

	const struct cached_clip *cached = use_cached_clip(cache, clip, now_ns);
	bool whole = cached && cached->covered_us == clip_lap_us(clip);

	pthread_mutex_unlock(&cache->lock);
	return whole;
}

struct cache *cache_create(size_t max_bytes)
{
	struct cache *cache = xcalloc(1, sizeof *cache);

	pthread_mutex_init(&cache->lock, NULL);
	TAILQ_INIT(&cache->by_use);
	cache->max_bytes = max_bytes;
	return cache;
}

static void free_cached_clip(void *node)
{
	struct cached_clip *cached = node;

	for (size_t i = 0; i < cached->count; i++)
		clip_frame_release(cached->frames[i]);
	free(cached->frames);
	free(cached);
}

void cache_destroy(struct cache *cache)
{
	tdestroy(cache->tree, free_cached_clip);
	pthread_mutex_destroy(&cache->lock);
	free(cache);
}
