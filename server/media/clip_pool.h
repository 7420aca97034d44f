/*
 * The pictures and clips that are playing. Each run gets a player, whose thread has the decode
 * service decode and scale ahead of the wall; what it makes goes into the cache, and a clip that is
 * whole there needs no player. Any thread may call. Instants are on the calendar clock.
 */
#pragma once

#include "proto/os/worker.h"
#include "server/media/clip.h"

#define CLIP_POOL_CACHE_BYTES (256 << 20)

struct clip_pool;

/* What to draw at an instant. */
struct frame_lookup {
	struct clip_frame *frame; /* the caller holds it; NULL if pending or unplayable */
	bool pending;             /* there will be a frame soon */
	int64_t until_us;         /* when to look again; INT64_MAX for never */
};

/* A media resource's bytes are at FILES_DIRECTORY/SHA256. */
NEVER_NULL struct clip_pool *clip_pool_create(const char *files_directory, struct worker *timers);
/* Waits for its threads. Accepts NULL. */
void clip_pool_destroy(struct clip_pool *pool);

/* For the wall: never waits, and may give an older frame if the decoder is behind. */
struct frame_lookup clip_pool_play(
	struct clip_pool *pool, const struct clip *clip, int64_t start_us, int64_t now_us);
/* Gets a run ready that begins soon. Never waits. */
void clip_pool_cue(
	struct clip_pool *pool, const struct clip *clip, int64_t start_us, int64_t now_us);
/* For previews: exactly the right frame, which the caller waits for if it is not cached. */
struct frame_lookup clip_pool_fetch(
	struct clip_pool *pool, const struct clip *clip, int64_t start_us, int64_t now_us);
/* Says why a lookup had no frame and was not pending. */
void clip_pool_explain(struct clip_pool *pool, const struct clip *clip, struct error *err);
