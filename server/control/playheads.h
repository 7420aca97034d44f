/* Moves playheads so that an edit never restarts an item that it did not touch. */
#pragma once

#include "server/render/snapshot.h"

/* Brings the playheads of `next`, which is not yet published, in line with its edit of `base`. */
void playheads_follow(
	struct snapshot *next, const struct snapshot *base, int64_t now_us, int64_t lead_us);
/* Makes an item of the playlist that the screen is playing start now. */
bool playheads_jump(struct show *draft, const struct screen *screen, int index, int64_t now_us,
	struct error *err);
