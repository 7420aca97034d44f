/* The Distributed Display Protocol: bytes at an offset, shown at a push. */
#include "proto/wire/lighting.h"
#include "server/live/receiver.h"

#define VERSION_MASK 0xc0
#define TIMECODE 0x10
#define TIMECODE_SIZE 4
#define NOT_PIXELS 0x0e /* storage, reply and query */
#define ID_ALL 255
/* With so few sequence numbers, a packet further behind is more likely ahead. */
#define LAG_MAX 3

struct ddp {
	struct endpoint from;
	int newest;     /* sequence number */
	int since_push; /* how far it has moved since the last push, up to LAG_MAX + 1 */
	bool written, has_pushed;
	int64_t first_ns; /* of the take-over */
};

/* Senders have several ways to say 8-bit RGB. */
static const uint8_t pixel_sizes[256] = {
	[DDP_TYPE_RGB8] = 3,
	[0x00] = 3,
	[0x01] = 3,
	[0x0d] = 3,
	[0x1b] = 4, /* RGBW */
	[0x23] = 1, /* grey */
};

static struct packet parse(struct bytes bytes)
{
	const uint8_t *in = bytes.data;

	if (bytes.size < DDP_HEADER_SIZE || (in[DDP_FLAGS_AT] & VERSION_MASK) != DDP_VERSION_1)
		return packet_malformed("It is not DDP version 1.");
	if (in[DDP_FLAGS_AT] & NOT_PIXELS ||
		(in[DDP_ID_AT] != DDP_ID_DISPLAY && in[DDP_ID_AT] != ID_ALL))
		return packet_other("It is a query, or is not for the display (ID 1).");

	size_t start = DDP_HEADER_SIZE + (in[DDP_FLAGS_AT] & TIMECODE ? TIMECODE_SIZE : 0);
	size_t length = get_be16(in + DDP_LENGTH_AT), offset = get_be32(in + DDP_OFFSET_AT);
	int pixel_size = length ? pixel_sizes[in[DDP_TYPE_AT]] : 3;

	if (start + length > bytes.size)
		return packet_malformed("It is shorter than its length says.");
	if (!pixel_size)
		return packet_other("Its pixels are not 8-bit RGB, RGBW or grey.");
	if (pixel_size == 4 && (offset % 4 || length % 4))
		return packet_malformed("It splits an RGBW pixel.");
	return (struct packet){
		.kind = length ? PACKET_PIXELS : PACKET_SYNC,
		.data = { in + start, length },
		.pixel_size = pixel_size,
		.offset = offset,
		.sequence = in[DDP_SEQUENCE_AT] & 0x0f,
		.push = in[DDP_FLAGS_AT] & DDP_PUSH,
	};
}

/* False for a packet of a frame that has been shown. Within a frame, order does not matter. */
static bool follow_sequence(struct ddp *ddp, const struct packet *packet, struct endpoint from)
{
	int lag = (int)floor_mod(ddp->newest - packet->sequence, DDP_SEQUENCES);
	/* Some senders count afresh in each frame. */
	bool opens_frame = packet->offset == 0 && !packet->push && ddp->since_push == 0;

	if (!packet->sequence || !ddp->newest || opens_frame || !endpoint_equal(&from, &ddp->from))
		ddp->since_push = LAG_MAX + 1;
	else if (lag > 0 && lag <= LAG_MAX)
		return lag < ddp->since_push;
	else if (lag > 0)
		ddp->since_push = MIN(LAG_MAX + 1, ddp->since_push + DDP_SEQUENCES - lag);
	ddp->from = from;
	ddp->newest = packet->sequence;
	return true;
}

/* White is the last byte of a pixel, and adds to each colour. */
static void write_with_white(struct image *picture, const struct packet *packet)
{
	size_t size = packet->pixel_size, first = packet->offset / size;
	size_t total = (size_t)picture->width * picture->height;

	for (size_t i = 0; first < total && i < MIN(packet->data.size / size, total - first); i++) {
		const uint8_t *in = packet->data.data + i * size;

		for (size_t c = 0; c < 3; c++)
			picture->pixels[3 * (first + i) + c] =
				MIN(255, in[size - 1] + (size > 1 ? in[c] : 0));
	}
}

static const char *take(
	struct receiver *receiver, const struct packet *packet, const struct arrival *arrival)
{
	struct ddp *ddp = receiver->state;

	if (!follow_sequence(ddp, packet, arrival->from))
		return "It came after its frame was shown.";
	if (packet->pixel_size == 3)
		receiver_write(receiver, packet->offset, packet->data);
	else
		write_with_white(receiver->picture, packet);
	ddp->written |= packet->data.size > 0;
	/* A push that is broadcast for other displays must not black this one out. */
	if (packet->push && ddp->written) {
		ddp->since_push = 0;
		ddp->written = false;
		ddp->has_pushed = true;
		receiver_show(receiver);
	}
	/* Some senders never push, since WLED does not need them to. */
	ddp->first_ns = ddp->first_ns ? ddp->first_ns : arrival->at_ns;
	if (ddp->written && !ddp->has_pushed && arrival->at_ns - ddp->first_ns >= SENDER_LOSS_NS)
		receiver_show_by(receiver, arrival->at_ns);
	return NULL;
}

const struct protocol ddp_protocol = {
	.socket_type = SOCK_DGRAM,
	.parse = parse,
	.state_size = sizeof(struct ddp),
	.take = take,
};
