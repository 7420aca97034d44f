#include "node/offline/player.h"

#include <stdlib.h>

#include "node/display/present.h"
#include "proto/base/log.h"

#define LEAD_NS (40 * NS_PER_MS)
/* Time to prepare a picture that is wanted at once. */
#define SOON_NS (10 * NS_PER_MS)
/* How soon news from the offline store or a step of the calendar is noticed, and the least step. */
#define LONGEST_SLEEP_NS (250 * NS_PER_MS)
#define CLOCK_STEP_US (5 * US_PER_MS)

static const char *const doings[] = {
	[ON_LOST_HOLD] = "holding the last frame",
	[ON_LOST_DARK] = "going dark",
	[ON_LOST_STANDBY] = "playing the standby loop",
};

void offline_player_refresh(struct offline_player *player)
{
	if (offline_store_collect(player->store, &player->kept))
		player->due_ns = 0;
}

void offline_player_darken(struct offline_player *player)
{
	offline_player_yield(player);
	player->kept.fallback.on_lost = ON_LOST_DARK;
}

/* A Raspberry Pi has no battery, so its calendar steps when it first reaches a time server. */
static void follow_own_calendar(struct offline_player *player)
{
	int64_t offset_us = clock_calendar_offset_us();

	if (llabs(offset_us - player->calendar_offset_us) < CLOCK_STEP_US)
		return;
	player->calendar_offset_us = offset_us;
	player->due_ns = MIN(player->due_ns, 1);
}

static void show_black(struct offline_player *player, int64_t at_ns)
{
	image_ensure(&player->scratch, 1, 1);
	image_fill(player->scratch, (struct rgb){ 0 });
	display_submit(player->display, player->scratch, &TONE_PLAIN, at_ns);
}

/* The loop began at 0 on the calendar, so nodes need not agree on anything but the time. */
static int64_t show_loop(struct offline_player *player, int64_t at_ns)
{
	const struct fallback *fallback = &player->kept.fallback;
	int64_t length_ns = fallback->loop_us * NS_PER_US, until_ns = length_ns;
	int64_t phase_ns = floor_mod(player->calendar_offset_us, fallback->loop_us) * NS_PER_US;
	int64_t offset_ns = floor_mod(at_ns + phase_ns, length_ns);
	struct tile tile = { .show_at_ns = at_ns, .shading = fallback->shading };
	struct error err;

	if (standby_read(player->kept.loop, offset_ns, &tile.image, &until_ns, &err) &&
		present_tile(player->display, &player->scratch, &tile, &err))
		return at_ns + until_ns - offset_ns;
	log_warn("The standby loop cannot be played, so the frame is held. %s", err.message);
	return INT64_MAX;
}

int64_t offline_player_play(struct offline_player *player, int64_t now_ns)
{
	struct clock_estimate clock =
		player->clock.known ? player->clock : (struct clock_estimate){ .known = true };
	int64_t on_lost = player->kept.fallback.on_lost;
	int64_t clock_ns = clock_to_server(&clock, now_ns);
	int64_t at_ns = clock_ns + SOON_NS;

	if (!player->active) {
		player->active = true;
		player->due_ns = 0;
		display_set_clock(player->display, clock);
	}
	if (!player->due_ns)
		log_warn("There is no server; %s.", doings[on_lost]);
	if (!player->clock.known)
		follow_own_calendar(player);
	if (player->due_ns <= clock_ns + LEAD_NS) {
		at_ns = player->due_ns > clock_ns ? player->due_ns : at_ns;
		if (on_lost == ON_LOST_DARK)
			show_black(player, at_ns);
		player->due_ns = on_lost == ON_LOST_STANDBY ? show_loop(player, at_ns) : INT64_MAX;
	}
	return now_ns + MIN(player->due_ns - LEAD_NS, clock_ns + LONGEST_SLEEP_NS) - clock_ns;
}

void offline_player_yield(struct offline_player *player)
{
	if (player->active)
		display_forget_clock(player->display);
	player->active = false;
}

void offline_player_finish(struct offline_player *player)
{
	standby_close(player->kept.loop);
	image_destroy(player->scratch);
}
