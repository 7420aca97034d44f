/* Art-Net: ArtDmx and ArtSync. Where two senders meet, the later packet wins. */
#include <string.h>

#include "server/live/universes.h"

#define SYNC_LOSS_NS (4 * NS_PER_S)

struct line {
	struct universe universe;
	struct endpoint from;
	int sequence;
	int64_t lost_ns;
};

struct artnet {
	int64_t synced_until_ns, merging_until_ns;
	struct line lines[];
};

static const uint8_t head[] = { ARTNET_HEAD(0) };

static int get_le16(const uint8_t *in)
{
	return in[0] | in[1] << 8;
}

static struct packet parse(struct bytes bytes)
{
	const uint8_t *in = bytes.data;

	if (bytes.size < sizeof head || memcmp(in, head, ARTNET_OPCODE_AT) != 0)
		return packet_malformed("It is not Art-Net.");

	int opcode = get_le16(in + ARTNET_OPCODE_AT);

	if (opcode != ARTNET_DMX && opcode != ARTNET_SYNC)
		return packet_other("It is neither ArtDmx nor ArtSync.");
	if (bytes.size < (opcode == ARTNET_DMX ? ARTNET_HEADER_SIZE : ARTNET_SYNC_SIZE))
		return packet_malformed("Its header is cut short.");
	if (opcode == ARTNET_SYNC)
		return (struct packet){ .kind = PACKET_SYNC };

	struct packet packet = {
		.kind = PACKET_PIXELS,
		.data = { in + ARTNET_HEADER_SIZE, get_be16(in + ARTNET_LENGTH_AT) },
		.universe = get_le16(in + ARTNET_UNIVERSE_AT),
		.sequence = in[ARTNET_SEQUENCE_AT],
	};

	/* The length should be even, but an odd one is plain enough. */
	if (packet.data.size == 0 ||
		packet.data.size > MIN(DMX_SLOTS, bytes.size - ARTNET_HEADER_SIZE))
		return packet_malformed("Its length is not from 1 to 512, or exceeds its size.");
	return packet.universe <= ARTNET_UNIVERSE_MAX
		? packet
		: packet_malformed("Its universe is over 32767.");
}

static const char *take_sync(struct receiver *receiver, const struct arrival *arrival)
{
	struct artnet *artnet = receiver->state;
	bool released = false;

	if (arrival->at_ns < artnet->merging_until_ns)
		return "It is an ArtSync while two senders share a universe.";
	if (!host_equal(&arrival->from.host, &receiver->sender))
		return "It is an ArtSync from another sender than the last ArtDmx.";
	artnet->synced_until_ns = arrival->at_ns + SYNC_LOSS_NS;
	for (int i = 0; i < universes_count(receiver); i++)
		released |= universe_release(receiver, &artnet->lines[i].universe, i);
	if (released)
		receiver_show(receiver);
	return NULL;
}

static const char *take(
	struct receiver *receiver, const struct packet *packet, const struct arrival *arrival)
{
	struct artnet *artnet = receiver->state;
	int index = universes_index(receiver, packet->universe);
	int64_t now_ns = arrival->at_ns;

	if (packet->kind == PACKET_SYNC)
		return take_sync(receiver, arrival);
	if (index < 0)
		return WHY_OTHER_UNIVERSE;

	struct line *line = &artnet->lines[index];

	if (now_ns < line->lost_ns) {
		if (endpoint_equal(&arrival->from, &line->from) && packet->sequence &&
			line->sequence && sequence_lag(packet->sequence, line->sequence) > 0)
			return WHY_LATE;
		if (!host_equal(&arrival->from.host, &line->from.host)) {
			artnet->merging_until_ns = MAX(artnet->merging_until_ns, line->lost_ns);
			artnet->synced_until_ns = 0;
		}
	}
	line->from = arrival->from;
	line->sequence = packet->sequence;
	line->lost_ns = now_ns + SENDER_LOSS_NS;
	if (now_ns < artnet->synced_until_ns)
		universe_hold(&line->universe, packet->data);
	else
		universe_show(receiver, &line->universe, index, packet->data, now_ns);
	return NULL;
}

const struct protocol artnet_protocol = {
	.socket_type = SOCK_DGRAM,
	.addressed = true,
	.parse = parse,
	.state_size = sizeof(struct artnet),
	.universe_state_size = sizeof(struct line),
	.take = take,
};
