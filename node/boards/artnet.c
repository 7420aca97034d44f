/* Art-Net: an ArtDmx packet for each universe, then ArtSync. */
#include "node/boards/sender.h"
#include "proto/wire/lighting.h"

static const uint8_t sync_packet[ARTNET_SYNC_SIZE] = { ARTNET_HEAD(ARTNET_SYNC) };

static const struct spec_option options[] = {
	SENDER_OPTIONS,
	{ .name = "universe", .help = "the first one", .max = ARTNET_UNIVERSE_MAX },
	{ .name = "pixels", .help = "in each universe", .initial = 170, .min = 1, .max = 170 },
	{ .name = "sync",
		.help = "end each picture with ArtSync",
		.initial = 1,
		.choices = spec_no_yes },
};

static bool artnet_open(struct board *board, struct error *err)
{
	return sender_open(board, sizeof(struct sender), ARTNET_PORT, err) &&
		sender_check_universes(board, ARTNET_UNIVERSE_MAX, err);
}

static void artnet_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct sender *sender = board->state;
	size_t first = spec_value(&board->spec, "universe"),
	       slots = 3 * spec_value(&board->spec, "pixels");
	uint8_t packet[ARTNET_HEADER_SIZE + DMX_SLOTS] = { ARTNET_HEAD(ARTNET_DMX) };

	packet[ARTNET_SEQUENCE_AT] = 1 + port_tally(port)->frames++ % 255;
	for (struct slice slice = { 0 }; sender_next(sender, slots, &slice);) {
		size_t length = slice.size + slice.size % 2; /* which must be even */

		packet[ARTNET_UNIVERSE_AT] = first + slice.index;
		packet[ARTNET_UNIVERSE_AT + 1] = (first + slice.index) >> 8;
		put_be16(packet + ARTNET_LENGTH_AT, length);
		sender_copy(packet + ARTNET_HEADER_SIZE, prepared, slice);
		packet[ARTNET_HEADER_SIZE + slice.size] = 0;
		port_write(port, packet, ARTNET_HEADER_SIZE + length);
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
