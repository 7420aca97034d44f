/* Whole RGB frames, which come through the API. They have no header, so nothing to parse. */
#include "server/live/receiver.h"

static const char *take(
	struct receiver *receiver, const struct packet *packet, const struct arrival *arrival)
{
	struct image frame = { packet->area.width, packet->area.height,
		(size_t)3 * packet->area.width, (uint8_t *)packet->data.data };

	image_scale(receiver->picture, &frame);
	receiver_show(receiver);
	return NULL;
}

const struct protocol raw_protocol = { .take = take };
