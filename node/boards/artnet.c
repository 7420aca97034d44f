/* Art-Net: an ArtDmx packet for each universe, then ArtSync. */
#include "node/boards/sender.h"

#define UDP_PORT 6454
#define HEADER_SIZE 18
#define SLOTS_MAX 512
#define UNIVERSE_MAX 32767

/* The identifier, the opcode (little-endian), and protocol version 14 (big-endian). */
#define HEAD(opcode) 'A', 'r', 't', '-', 'N', 'e', 't', 0, 0, (opcode) >> 8, 0, 14

static const uint8_t sync_packet[14] = { HEAD(0x5200) };

static const struct spec_option options[] = {
	SENDER_OPTIONS,
	{ .name = "universe", .help = "the first one", .max = UNIVERSE_MAX },
	{ .name = "pixels", .help = "in each universe", .initial = 170, .min = 1, .max = 170 },
	{ .name = "sync",
		.help = "end each picture with ArtSync",
		.initial = 1,
		.choices = spec_no_yes },
};

static bool artnet_open(struct board *board, struct error *err)
{
	return sender_open(board, sizeof(struct sender), UDP_PORT, err) &&
		sender_check_universes(board, UNIVERSE_MAX, err);
}

static void artnet_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct sender *sender = board->state;
	size_t first = spec_value(&board->spec, "universe"),
	       slots = 3 * spec_value(&board->spec, "pixels");
	uint8_t packet[HEADER_SIZE + SLOTS_MAX] = { HEAD(0x5000) };

	packet[12] = 1 + port_tally(port)->frames++ % 255; /* 0 would turn sequence checks off */
	for (struct slice slice = { 0 }; sender_next(sender, slots, &slice);) {
		size_t length = slice.size + slice.size % 2; /* which must be even */

		packet[14] = first + slice.index;
		packet[15] = (first + slice.index) >> 8;
		put_be16(packet + 16, length);
		sender_copy(packet + HEADER_SIZE, prepared, slice);
		packet[HEADER_SIZE + slice.size] = 0;
		port_write(port, packet, HEADER_SIZE + length);
	}
	if (spec_value(&board->spec, "sync"))
		port_write(port, sync_packet, sizeof sync_packet);
}

static void artnet_darken(const struct board *board, struct port *port)
{
	artnet_scan(board, NULL, port);
}

const struct board_driver artnet_board = {
	.form = {
		.kind = "artnet",
		.help = "a pixel controller that takes Art-Net",
		.argument = "WxH",
		.initial = "16x16",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.carrier = CARRIER_UDP,
	.repeat_ns = SENDER_REPEAT_NS,
	.open = artnet_open,
	.prepare = sender_prepare,
	.scan = artnet_scan,
	.darken = artnet_darken,
};
