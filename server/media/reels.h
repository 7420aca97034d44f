/*
 * The pictures and clips that are playing. Each run gets a player, whose thread has the lab decode
 * and scale ahead of the wall; what it makes goes into the cache, and a reel that is whole there
 * needs no player. Any thread may call. Instants are on the calendar clock.
 */
#pragma once

#include "server/media/reel.h"

#define REELS_CACHE_BYTES (256 << 20)

struct reels;

/* What to draw at an instant. */
struct glimpse {
	struct cel *cel; /* the caller holds it; NULL while pending, or if the file is unplayable */
	bool pending;    /* there will be a cel soon */
	int64_t until_us; /* when to look again; INT64_MAX for never */
};

/* A media resource's bytes are at FILES_DIRECTORY/SHA256. */
NEVER_NULL struct reels *reels_create(const char *files_directory);
/* Waits for its threads. Accepts NULL. */
void reels_destroy(struct reels *reels);

/* For the wall: never waits, and may give an older cel if the decoder is behind. */
struct glimpse reels_play(
	struct reels *reels, const struct reel *reel, int64_t start_us, int64_t now_us);
/* Gets a run ready that begins soon. Never waits. */
void reels_cue(struct reels *reels, const struct reel *reel, int64_t start_us, int64_t now_us);
/* For previews: exactly the right cel, which the caller waits for if it is not cached. */
struct glimpse reels_fetch(
	struct reels *reels, const struct reel *reel, int64_t start_us, int64_t now_us);
/* Says why a glimpse had no cel and was not pending. */
void reels_explain(struct reels *reels, const struct reel *reel, struct error *err);
