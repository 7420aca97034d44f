/*
 * Frames that have been decoded, within a bound on their bytes. A clip may be there in part, and
 * its gaps fill on later laps. Any thread may call. Instants are monotonic.
 */
#pragma once

#include "server/media/clip.h"

struct cache;

NEVER_NULL struct cache *cache_create(size_t max_bytes);
void cache_destroy(struct cache *cache);

/* The caller holds the result. NULL if the frame at this offset within a lap is not there. */
struct clip_frame *cache_find(
	struct cache *cache, const struct clip *clip, int64_t offset_us, int64_t now_ns);
/* Whether every frame of the clip is there. Like finding, asking counts as a use. */
bool cache_is_whole(struct cache *cache, const struct clip *clip, int64_t now_ns);
/*
 * Keeps the frame, at the cost of the clips least recently used. It declines if room could only be
 * taken from clips in use, and keeps just the first few frames of a clip too long to fit.
 */
void cache_offer(
	struct cache *cache, const struct clip *clip, struct clip_frame *frame, int64_t now_ns);
