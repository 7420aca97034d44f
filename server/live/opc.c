/* Open Pixel Control: a stream of messages, each a channel, a command, a length and data. */
#include "proto/wire/lighting.h"
#include "server/live/receiver.h"

#define HEADER_SIZE 4
#define SET_PIXELS 0
#define ALL_CHANNELS 0

static struct packet parse(struct bytes bytes)
{
	if (bytes.size < HEADER_SIZE || bytes.size - HEADER_SIZE < get_be16(bytes.data + 2))
		return (struct packet){ .kind = PACKET_PARTIAL };

	size_t length = get_be16(bytes.data + 2);
	struct packet packet = {
		.kind = PACKET_PIXELS,
		.universe = bytes.data[0],
		.data = { bytes.data + HEADER_SIZE, length - length % 3 },
	};

	if (bytes.data[1] != SET_PIXELS || length < 3)
		packet = packet_other("It sets no 8-bit pixels.");
	packet.size = HEADER_SIZE + length;
	return packet;
}

static const char *take(
	struct receiver *receiver, const struct packet *packet, const struct arrival *arrival)
{
	if (packet->universe != ALL_CHANNELS && packet->universe != receiver->input->channel)
		return "It is for another channel. Check channel.";
	receiver_write(receiver, 0, packet->data);
	receiver_show_by(receiver, arrival->at_ns);
	return NULL;
}

const struct protocol opc_protocol = {
	.socket_type = SOCK_STREAM,
	.addressed = true,
	.parse = parse,
	.take = take,
};
