#include "server/live/receiver.h"

#include <stdlib.h>
#include <string.h>

void receiver_init(struct receiver *receiver, const struct input *input, struct rect area)
{
	*receiver = (struct receiver){
		.input = input,
		.protocol = protocols[input->protocol],
		.area = area,
	};
}

static void begin(struct receiver *receiver, int64_t now_ns)
{
	const struct protocol *protocol = receiver->protocol;
	size_t universes = input_universes(receiver->input, receiver->area);

	receiver->picture = image_create(receiver->area.width, receiver->area.height);
	receiver->state = xcalloc(
		1, MAX(1, protocol->state_size + universes * protocol->universe_state_size));
	receiver->due_ns = INT64_MAX;
	receiver_stay(receiver, now_ns);
}

void receiver_end(struct receiver *receiver)
{
	if (receiver->state && receiver->protocol->finish)
		receiver->protocol->finish(receiver->state);
	free(receiver->state);
	image_destroy(receiver->picture);
	image_destroy(receiver->ready);
	receiver->state = NULL;
	receiver->picture = receiver->ready = NULL;
	receiver->active = false;
}

static void drop(struct traffic *traffic, int64_t *count, const char *why)
{
	++*count;
	traffic->last_dropped = why;
}

bool receiver_admit(struct receiver *receiver, const struct in6_addr *sender)
{
	if (input_admits(receiver->input, sender))
		return true;
	receiver->traffic.packets++;
	drop(&receiver->traffic, &receiver->traffic.refused, "Its sender is not among senders.");
	return false;
}

void receiver_take(
	struct receiver *receiver, const struct packet *packet, const struct arrival *arrival)
{
	struct traffic *traffic = &receiver->traffic;
	const char *why = packet->why;

	if (!receiver_admit(receiver, &arrival->from.host))
		return;
	traffic->packets++;
	if (!why) {
		if (arrival->at_ns >= receiver->ends_ns)
			receiver_end(receiver);
		if (!receiver->picture)
			begin(receiver, arrival->at_ns);
		why = receiver->protocol->take(receiver, packet, arrival);
	}
	if (why) {
		drop(traffic,
			packet->kind == PACKET_MALFORMED ? &traffic->malformed : &traffic->ignored,
			why);
	} else if (packet->kind == PACKET_PIXELS) {
		receiver->sender = arrival->from.host;
		receiver_stay(receiver, arrival->at_ns);
	}
}

int64_t receiver_tick(struct receiver *receiver, int64_t now_ns)
{
	if (now_ns >= receiver->ends_ns)
		receiver_end(receiver);
	if (!receiver->picture)
		return INT64_MAX;

	int64_t next_ns =
		receiver->protocol->tick ? receiver->protocol->tick(receiver, now_ns) : INT64_MAX;

	if (now_ns >= receiver->due_ns)
		receiver_show(receiver);
	return MIN(next_ns, MIN(receiver->due_ns, receiver->ends_ns));
}

void receiver_write(struct receiver *receiver, size_t offset, struct bytes data)
{
	size_t size = receiver->picture->stride * receiver->picture->height;

	if (offset < size && data.size)
		memcpy(receiver->picture->pixels + offset, data.data,
			MIN(data.size, size - offset));
}

void receiver_show(struct receiver *receiver)
{
	image_ensure(&receiver->ready, receiver->area.width, receiver->area.height);
	image_scale(receiver->ready, receiver->picture);
	receiver->due_ns = INT64_MAX;
	receiver->active = true;
	receiver->traffic.frames++;
}

void receiver_show_by(struct receiver *receiver, int64_t due_ns)
{
	receiver->due_ns = MIN(receiver->due_ns, due_ns);
}

void receiver_stay(struct receiver *receiver, int64_t now_ns)
{
	receiver->ends_ns = now_ns + receiver->input->timeout_ms * NS_PER_MS;
}
