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
struct film {
	struct clip clip; /* first, so that a clip can stand for its film in the tree */
	TAILQ_ENTRY(film) link;
	int64_t used_ns;
	struct clip_frame **frames; /* in order of time, without overlaps */
	size_t count, bytes;
	int64_t covered_us;
};

struct cache {
	pthread_mutex_t lock;
	void *tree;
	TAILQ_HEAD(, film) by_use; /* least recent first */
	size_t bytes, max_bytes;
};

static int compare(const void *a, const void *b)
{
	return clip_compare(a, b);
}

static struct film *use_film(struct cache *cache, const struct clip *clip, int64_t now_ns)
{
	struct film **found = tfind(clip, &cache->tree, compare);

	if (!found)
		return NULL;
	(*found)->used_ns = now_ns;
	TAILQ_REMOVE(&cache->by_use, *found, link);
	TAILQ_INSERT_TAIL(&cache->by_use, *found, link);
	return *found;
}

static struct film *add_film(struct cache *cache, const struct clip *clip, int64_t now_ns)
{
	struct film *film = xcalloc(1, sizeof *film);

	film->clip = *clip;
	film->used_ns = now_ns;
	tsearch(film, &cache->tree, compare);
	TAILQ_INSERT_TAIL(&cache->by_use, film, link);
	cache->bytes += sizeof *film;
	return film;
}

/* A frame at a time, so that the lock is never held while a whole clip is freed. */
static void drop_last_frame(struct cache *cache, struct film *film)
{
	struct clip_frame *frame = film->frames[--film->count];

	cache->bytes -= clip_frame_bytes(frame);
	film->bytes -= clip_frame_bytes(frame);
	film->covered_us -= frame->until_us - frame->from_us;
	clip_frame_release(frame);
	if (film->count > 0)
		return;
	tdelete(film, &cache->tree, compare);
	TAILQ_REMOVE(&cache->by_use, film, link);
	cache->bytes -= sizeof *film;
	free(film->frames);
	free(film);
}

static bool make_room(struct cache *cache, size_t bytes, int64_t now_ns)
{
	while (cache->bytes + bytes > cache->max_bytes) {
		struct film *oldest = TAILQ_FIRST(&cache->by_use);

		if (!oldest || now_ns - oldest->used_ns < IN_USE_NS)
			return false;
		drop_last_frame(cache, oldest);
	}
	return true;
}

/* The index of the first frame that ends after the offset. */
static size_t place_of(const struct film *film, int64_t offset_us)
{
	size_t low = 0, high = film->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (film->frames[middle]->until_us <= offset_us)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static bool is_wanted(
	const struct cache *cache, const struct film *film, const struct clip_frame *frame)
{
	size_t at = place_of(film, frame->from_us);
	double whole_bytes = (double)film->bytes * clip_lap_us(&film->clip) / film->covered_us;

	if (at < film->count && film->frames[at]->from_us < frame->until_us)
		return false;
	return film->count < LEADER_FRAMES || whole_bytes <= cache->max_bytes;
}

static void add_frame(struct cache *cache, struct film *film, struct clip_frame *frame)
{
	size_t at = place_of(film, frame->from_us);

	film->frames = xrealloc(film->frames, film->count + 1, sizeof *film->frames);
	memmove(&film->frames[at + 1], &film->frames[at],
		(film->count - at) * sizeof *film->frames);
	film->frames[at] = clip_frame_hold(frame);
	film->count++;
	film->covered_us += frame->until_us - frame->from_us;
	film->bytes += clip_frame_bytes(frame);
	cache->bytes += clip_frame_bytes(frame);
}

void cache_offer(
	struct cache *cache, const struct clip *clip, struct clip_frame *frame, int64_t now_ns)
{
	pthread_mutex_lock(&cache->lock);

	struct film *film = use_film(cache, clip, now_ns);

	if ((!film || is_wanted(cache, film, frame)) &&
		make_room(cache, clip_frame_bytes(frame) + (film ? 0 : sizeof *film), now_ns))
		add_frame(cache, film ? film : add_film(cache, clip, now_ns), frame);
	pthread_mutex_unlock(&cache->lock);
}

struct clip_frame *cache_find(
	struct cache *cache, const struct clip *clip, int64_t offset_us, int64_t now_ns)
{
	pthread_mutex_lock(&cache->lock);

	const struct film *film = use_film(cache, clip, now_ns);
	size_t at = film ? place_of(film, offset_us) : 0;
	struct clip_frame *frame = NULL;

	if (film && at < film->count && film->frames[at]->from_us <= offset_us)
		frame = clip_frame_hold(film->frames[at]);
	pthread_mutex_unlock(&cache->lock);
	return frame;
}

bool cache_is_whole(struct cache *cache, const struct clip *clip, int64_t now_ns)
{
	pthread_mutex_lock(&cache->lock);

	const struct film *film = use_film(cache, clip, now_ns);
	bool whole = film && film->covered_us == clip_lap_us(clip);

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

static void free_film(void *node)
{
	struct film *film = node;

	for (size_t i = 0; i < film->count; i++)
		clip_frame_release(film->frames[i]);
	free(film->frames);
	free(film);
}

void cache_destroy(struct cache *cache)
{
	tdestroy(cache->tree, free_film);
	pthread_mutex_destroy(&cache->lock);
	free(cache);
}
