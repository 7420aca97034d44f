#include "node/link/pulse.h"

/* After a welcome, quick heartbeats find the clock before the first tile is due. */
#define BURST_COUNT 12
#define BURST_NS (4 * NS_PER_MS)
/* Leaves room for waking late. */
#define ACK_NS (LINK_ACK_NS * 4 / 5)
#define BRISK_NS (250 * NS_PER_MS)
/* A slower path, such as Wi-Fi, needs every sample for its clock, and is likelier to stall. */
#define QUICK_ROUND_TRIP_NS (2 * NS_PER_MS)
/* Of the running mean. One lucky round trip says nothing of a path. */
#define MEAN_OF 8

void pulse_hear(struct pulse *pulse, enum message_type type, int64_t now_ns)
{
	if (type == MESSAGE_WELCOME)
		*pulse = (struct pulse){ .due_ns = now_ns,
			.round_trip_ns = MEAN_OF * QUICK_ROUND_TRIP_NS,
			.burst_left = BURST_COUNT };
	if (type == MESSAGE_ECHO)
		return;
	pulse->news_ns = now_ns;
	pulse->due_ns = MIN(pulse->due_ns, now_ns + (type == MESSAGE_TILE ? ACK_NS : BRISK_NS));
}

/* Heartbeats are all that a still picture costs the server, so they thin out while it lasts. */
static int64_t idle_pause_ns(const struct pulse *pulse, int64_t now_ns)
{
	if (pulse->round_trip_ns > QUICK_ROUND_TRIP_NS)
		return BRISK_NS;
	return CLAMP(now_ns - pulse->news_ns, BRISK_NS, LINK_HEARTBEAT_NS);
}

void pulse_beat(struct pulse *pulse, const struct clock_sync *sync, int64_t now_ns)
{
	struct clock_estimate clock = clock_sync_estimate(sync);

	if (clock.known)
		pulse->round_trip_ns += (clock.round_trip_ns - pulse->round_trip_ns) / MEAN_OF;
	pulse->burst_left = MAX(pulse->burst_left - 1, 0);

	int64_t hurry_ns = pulse->burst_left ? BURST_NS : clock_sync_pause_ns(sync, now_ns);

	pulse->due_ns = now_ns + MIN(hurry_ns, idle_pause_ns(pulse, now_ns));
}
