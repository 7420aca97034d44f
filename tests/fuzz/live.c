/* The live protocols, and their rules. An input is packets, each after a delay and a length. */
#include <string.h>

#include "server/live/receiver.h"
#include "tests/fuzz/fuzz.h"

#define ACN 0, 0x10, 0, 0, 'A', 'S', 'C', '-', 'E', '1', '.', '1', '7', 0, 0, 0
#define ART 'A', 'r', 't', '-', 'N', 'e', 't', 0

static void deliver(struct receiver *receiver, struct bytes bytes, const struct arrival *arrival)
{
	bool stream = receiver->protocol->socket_type == SOCK_STREAM;

	do {
		struct packet packet = receiver->protocol->parse(bytes);

		if (stream && packet.kind == PACKET_PARTIAL)
			return;
		require(packet.data.size == 0 ||
			(packet.data.data >= bytes.data &&
				packet.data.data + packet.data.size <= bytes.data + bytes.size));
		require(!stream || (packet.size > 0 && packet.size <= bytes.size));
		receiver_take(receiver, &packet, arrival);
		bytes = (struct bytes){ bytes.data + packet.size, bytes.size - packet.size };
	} while (stream);
}

static void listen_to(const char *protocol, struct bytes input)
{
	struct error err;
	json_t *fields =
		json_pack("{ss ss ss}", "wall", "w", "protocol", protocol, "listen", "127.0.0.1:0");
	struct resource *resource = resource_create(KIND_INPUT, "in", fields, &err);
	struct arrival arrival = { 0 };
	struct receiver receiver;

	require(resource);
	receiver_init(&receiver, (struct input *)resource, (struct rect){ 0, 0, 43, 9 });
	while (input.size > 0) {
		uint8_t delay = take_byte(&input);
		struct bytes packet = take_piece(&input);

		arrival.at_ns += (delay >> 2) * (delay >> 2) * NS_PER_MS;
		arrival.from.host.s6_addr[15] = delay & 3;
		receiver_tick(&receiver, arrival.at_ns);
		deliver(&receiver, packet, &arrival);
		free((void *)packet.data);
	}
	receiver_tick(&receiver, arrival.at_ns + NS_PER_S);
	receiver_end(&receiver);
	resource_release(resource);
	json_decref(fields);
}

static void read_ddp(struct bytes input)
{
	listen_to("ddp", input);
}

static void sow_ddp(void)
{
	SOW(0, 13, 0x40, 1, 0x0b, 1, 0, 0, 0, 3, 0, 3, 1, 2, 3, /* then RGBW, with a timecode */
		8, 18, 0x51, 2, 0x1b, 1, 0, 0, 0, 4, 0, 4, 9, 9, 9, 9, 1, 2, 3, 4);
}

static void read_e131(struct bytes input)
{
	listen_to("e131", input);
}

static void sow_e131(void)
{
	SOW(0, 129, ACN, 0x70, 0x71, 0, 0, 0, 4, 'a', [40] = 0x70, 0x5b, 0, 0, 0, 2, [110] = 100, 0,
		9, 1, 0, 0, 1, 0x70, 0x0e, 2, 0xa1, 0, 0, 0, 1, 0, 4, 0, 1, 2, 3, /* then a sync */
		8, 49, ACN, 0x70, 0x21, 0, 0, 0, 8, 'a', [171] = 0x70, 0x0b, 0, 0, 0, 1, 1, 0, 9, 0,
		0);
}

static void read_artnet(struct bytes input)
{
	listen_to("artnet", input);
}

static void sow_artnet(void)
{
	SOW(0, 22, ART, 0, 0x50, 0, 14, 1, 0, 1, 0, 0, 4, 1, 2, 3, 0, /* then a sync */
		8, 14, ART, 0, 0x52, 0, 14, 0, 0);
}

static void read_flaschen(struct bytes input)
{
	listen_to("flaschen-taschen", input);
}

static void read_opc(struct bytes input)
{
	listen_to("opc", input);
}

static void sow_opc(void)
{
	SOW(0, 13, 0, 0, 0, 3, 1, 2, 3, 1, 255, 0, 2, 0, 1);
}

const struct subject subjects[] = {
	{ "ddp", read_ddp, .make_seeds = sow_ddp },
	{ "e131", read_e131, .make_seeds = sow_e131 },
	{ "artnet", read_artnet, .make_seeds = sow_artnet },
	{ "flaschen", read_flaschen,
		SEEDS("\1\xffP6\n2 1\n255\nabcdef\n-1 2 3\n",
			"\1\xffP6\n1 2\n#FT: 5 8 13\n255\nabcdef") },
	{ "opc", read_opc, .make_seeds = sow_opc },
	{ 0 },
};
