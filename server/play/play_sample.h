/* What a layer of a screen shows at an instant, in the terms of proof of play. */
#pragma once

#include "server/render/screen.h"
#include "server/store/plays.h"

/* All zeros when the layer shows nothing. It outlasts the screen. */
struct play_sample {
	struct play_subject subject;
	int64_t run_us; /* tells one run of an item from the next */
};

/* Takes no notice of an alert above it. `reason` may be NULL, for the slot's own. */
struct play_sample play_sample_of_show(
	const struct screen *screen, int64_t at_us, const char *reason);
struct play_sample play_sample_of_alert(const struct screen *screen, int64_t at_us);
