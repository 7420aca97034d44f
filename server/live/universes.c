#include "server/live/universes.h"

#include <string.h>

/* How long the first universe of a frame waits for the last. */
#define GATHER_NS (20 * NS_PER_MS)
#define SEQUENCE_WINDOW 20

int universes_count(const struct receiver *receiver)
{
	return input_universes(receiver->input, receiver->area);
}

int universes_index(const struct receiver *receiver, int number)
{
	int index = number - receiver->input->universe;

	return index >= 0 && index < universes_count(receiver) ? index : -1;
}

int sequence_lag(int sequence, int last)
{
	int lag = (last - sequence) & 0xff;

	return lag < SEQUENCE_WINDOW ? lag : -1;
}

static void write_slots(struct receiver *receiver, int index, struct bytes slots)
{
	size_t size = receiver->input->universe_size;

	receiver_write(receiver, index * size, (struct bytes){ slots.data, MIN(slots.size, size) });
}

void universe_show(struct receiver *receiver, struct universe *universe, int index,
	struct bytes slots, int64_t now_ns)
{
	/* A universe that comes round again starts the next frame. */
	if (universe->frame > receiver->traffic.frames)
		receiver_show(receiver);
	universe->frame = receiver->traffic.frames + 1;
	universe->held_size = 0;
	write_slots(receiver, index, slots);
	if (index == universes_count(receiver) - 1)
		receiver_show(receiver);
	else
		receiver_show_by(receiver, now_ns + GATHER_NS);
}

void universe_hold(struct universe *universe, struct bytes slots)
{
	memcpy(universe->held, slots.data, slots.size);
	universe->held_size = MAX(universe->held_size, slots.size);
}

bool universe_release(struct receiver *receiver, struct universe *universe, int index)
{
	struct bytes slots = { universe->held, universe->held_size };

	write_slots(receiver, index, slots);
	universe->held_size = 0;
	return slots.size > 0;
}
