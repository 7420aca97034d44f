#include "node/offline/solo.h"

#include <stdlib.h>

#include "node/display/present.h"
#include "proto/base/log.h"

#define LEAD_NS (40 * NS_PER_MS)
/* Time to prepare a picture that is wanted at once. */
#define SOON_NS (10 * NS_PER_MS)
/* How soon news from the keeper or a step of the calendar is noticed, and the least step. */
#define LONGEST_SLEEP_NS (250 * NS_PER_MS)
#define CLOCK_STEP_US (5 * US_PER_MS)

static const char *const doings[] = {
	[ON_LOST_HOLD] = "holding the last frame",
	[ON_LOST_DARK] = "going dark",
	[ON_LOST_STANDBY] = "playing the standby loop",
};

void solo_refresh(struct solo *solo)
{
	if (keeper_collect(solo->keeper, &solo->kept))
		solo->due_ns = 0;
}

void solo_darken(struct solo *solo)
{
	solo_yield(solo);
	solo->kept.fallback.on_lost = ON_LOST_DARK;
}

/* A Raspberry Pi has no battery, so its calendar steps when it first reaches a time server. */
static void follow_own_calendar(struct solo *solo)
{
	int64_t offset_us = clock_calendar_offset_us();

	if (llabs(offset_us - solo->calendar_offset_us) < CLOCK_STEP_US)
		return;
	solo->calendar_offset_us = offset_us;
	solo->due_ns = MIN(solo->due_ns, 1);
}

static void show_black(struct solo *solo, int64_t at_ns)
{
	image_ensure(&solo->scratch, 1, 1);
	image_fill(solo->scratch, (struct rgb){ 0 });
	display_submit(solo->display, solo->scratch, &TONE_PLAIN, at_ns);
}

/* The loop began at 0 on the calendar, so nodes need not agree on anything but the time. */
static int64_t show_loop(struct solo *solo, int64_t at_ns)
{
	const struct fallback *fallback = &solo->kept.fallback;
	int64_t length_ns = fallback->loop_us * NS_PER_US, until_ns = length_ns;
	int64_t phase_ns = floor_mod(solo->calendar_offset_us, fallback->loop_us) * NS_PER_US;
	int64_t offset_ns = floor_mod(at_ns + phase_ns, length_ns);
	struct tile tile = { .show_at_ns = at_ns, .shading = fallback->shading };
	struct error err;

	if (standby_read(solo->kept.loop, offset_ns, &tile.image, &until_ns, &err) &&
		present_tile(solo->display, &solo->scratch, &tile, &err))
		return at_ns + until_ns - offset_ns;
	log_warn("The standby loop cannot be played, so the frame is held. %s", err.message);
	return INT64_MAX;
}

int64_t solo_play(struct solo *solo, int64_t now_ns)
{
	struct clock_estimate clock =
		solo->clock.known ? solo->clock : (struct clock_estimate){ .known = true };
	int64_t on_lost = solo->kept.fallback.on_lost;
	int64_t clock_ns = clock_to_server(&clock, now_ns);
	int64_t at_ns = clock_ns + SOON_NS;

	if (!solo->active) {
		solo->active = true;
		solo->due_ns = 0;
		display_set_clock(solo->display, clock);
	}
	if (!solo->due_ns)
		log_warn("There is no server; %s.", doings[on_lost]);
	if (!solo->clock.known)
		follow_own_calendar(solo);
	if (solo->due_ns <= clock_ns + LEAD_NS) {
		at_ns = solo->due_ns > clock_ns ? solo->due_ns : at_ns;
		if (on_lost == ON_LOST_DARK)
			show_black(solo, at_ns);
		solo->due_ns = on_lost == ON_LOST_STANDBY ? show_loop(solo, at_ns) : INT64_MAX;
	}
	return now_ns + MIN(solo->due_ns - LEAD_NS, clock_ns + LONGEST_SLEEP_NS) - clock_ns;
}

void solo_yield(struct solo *solo)
{
	if (solo->active)
		display_forget_clock(solo->display);
	solo->active = false;
}

void solo_finish(struct solo *solo)
{
	standby_close(solo->kept.loop);
	image_destroy(solo->scratch);
}
