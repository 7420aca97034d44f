/*
 * Cels that have been decoded, within a bound on their bytes. A reel may be there in part, and its
 * gaps fill on later laps. Any thread may call. Instants are monotonic.
 */
#pragma once

#include "server/media/reel.h"

struct cache;

NEVER_NULL struct cache *cache_create(size_t max_bytes);
void cache_destroy(struct cache *cache);

/* The caller holds the result. NULL if the cel at this offset within a lap is not there. */
struct cel *cache_find(
	struct cache *cache, const struct reel *reel, int64_t offset_us, int64_t now_ns);
/* Whether every cel of the reel is there. Like finding, asking counts as a use. */
bool cache_is_whole(struct cache *cache, const struct reel *reel, int64_t now_ns);
/*
 * Keeps the cel, at the cost of the reels least recently used. It declines if room could only be
 * taken from reels in use, and keeps just the first few cels of a clip too long to fit.
 */
void cache_offer(struct cache *cache, const struct reel *reel, struct cel *cel, int64_t now_ns);
