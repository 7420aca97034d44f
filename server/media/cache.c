#include "server/media/cache.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "proto/os/clock.h"

/* Without this, two walls whose clips do not both fit would evict each other for ever. */
#define IN_USE_NS (2 * NS_PER_S)
/* Enough to judge a clip's size by, and to start it while its decoder opens. */
#define LEADER_CELS 8

/* What is kept of one reel. */
struct film {
	struct reel reel; /* first, so that a reel can stand for its film in the tree */
	TAILQ_ENTRY(film) link;
	int64_t used_ns;
	struct cel **cels; /* in order of time, without overlaps */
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
	return reel_compare(a, b);
}

static struct film *use_film(struct cache *cache, const struct reel *reel, int64_t now_ns)
{
	struct film **found = tfind(reel, &cache->tree, compare);

	if (!found)
		return NULL;
	(*found)->used_ns = now_ns;
	TAILQ_REMOVE(&cache->by_use, *found, link);
	TAILQ_INSERT_TAIL(&cache->by_use, *found, link);
	return *found;
}

static struct film *add_film(struct cache *cache, const struct reel *reel, int64_t now_ns)
{
	struct film *film = xcalloc(1, sizeof *film);

	film->reel = *reel;
	film->used_ns = now_ns;
	tsearch(film, &cache->tree, compare);
	TAILQ_INSERT_TAIL(&cache->by_use, film, link);
	cache->bytes += sizeof *film;
	return film;
}

/* A cel at a time, so that the lock is never held while a whole clip is freed. */
static void drop_last_cel(struct cache *cache, struct film *film)
{
	struct cel *cel = film->cels[--film->count];

	cache->bytes -= cel_bytes(cel);
	film->bytes -= cel_bytes(cel);
	film->covered_us -= cel->until_us - cel->from_us;
	cel_release(cel);
	if (film->count > 0)
		return;
	tdelete(film, &cache->tree, compare);
	TAILQ_REMOVE(&cache->by_use, film, link);
	cache->bytes -= sizeof *film;
	free(film->cels);
	free(film);
}

static bool make_room(struct cache *cache, size_t bytes, int64_t now_ns)
{
	while (cache->bytes + bytes > cache->max_bytes) {
		struct film *oldest = TAILQ_FIRST(&cache->by_use);

		if (!oldest || now_ns - oldest->used_ns < IN_USE_NS)
			return false;
		drop_last_cel(cache, oldest);
	}
	return true;
}

/* The index of the first cel that ends after the offset. */
static size_t place_of(const struct film *film, int64_t offset_us)
{
	size_t low = 0, high = film->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (film->cels[middle]->until_us <= offset_us)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static bool is_wanted(const struct cache *cache, const struct film *film, const struct cel *cel)
{
	size_t at = place_of(film, cel->from_us);
	double whole_bytes = (double)film->bytes * reel_lap_us(&film->reel) / film->covered_us;

	if (at < film->count && film->cels[at]->from_us < cel->until_us)
		return false;
	return film->count < LEADER_CELS || whole_bytes <= cache->max_bytes;
}

static void add_cel(struct cache *cache, struct film *film, struct cel *cel)
{
	size_t at = place_of(film, cel->from_us);

	film->cels = xrealloc(film->cels, film->count + 1, sizeof *film->cels);
	memmove(&film->cels[at + 1], &film->cels[at], (film->count - at) * sizeof *film->cels);
	film->cels[at] = cel_hold(cel);
	film->count++;
	film->covered_us += cel->until_us - cel->from_us;
	film->bytes += cel_bytes(cel);
	cache->bytes += cel_bytes(cel);
}

void cache_offer(struct cache *cache, const struct reel *reel, struct cel *cel, int64_t now_ns)
{
	pthread_mutex_lock(&cache->lock);

	struct film *film = use_film(cache, reel, now_ns);

	if ((!film || is_wanted(cache, film, cel)) &&
		make_room(cache, cel_bytes(cel) + (film ? 0 : sizeof *film), now_ns))
		add_cel(cache, film ? film : add_film(cache, reel, now_ns), cel);
	pthread_mutex_unlock(&cache->lock);
}

struct cel *cache_find(
	struct cache *cache, const struct reel *reel, int64_t offset_us, int64_t now_ns)
{
	pthread_mutex_lock(&cache->lock);

	const struct film *film = use_film(cache, reel, now_ns);
	size_t at = film ? place_of(film, offset_us) : 0;
	struct cel *cel = NULL;

	if (film && at < film->count && film->cels[at]->from_us <= offset_us)
		cel = cel_hold(film->cels[at]);
	pthread_mutex_unlock(&cache->lock);
	return cel;
}

bool cache_is_whole(struct cache *cache, const struct reel *reel, int64_t now_ns)
{
	pthread_mutex_lock(&cache->lock);

	const struct film *film = use_film(cache, reel, now_ns);
	bool whole = film && film->covered_us == reel_lap_us(reel);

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
		cel_release(film->cels[i]);
	free(film->cels);
	free(film);
}

void cache_destroy(struct cache *cache)
{
	tdestroy(cache->tree, free_film);
	pthread_mutex_destroy(&cache->lock);
	free(cache);
}
