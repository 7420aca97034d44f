/* The Distributed Display Protocol, as WLED and many pixel controllers take it. */
#include "node/boards/sender.h"

#define UDP_PORT 4048
#define HEADER_SIZE 10
#define DATA_MAX 1440

#define VERSION_1 0x40
#define PUSH 0x01
#define TYPE_RGB8 0x0b
#define ID_DISPLAY 1

static const struct spec_option options[] = { SENDER_OPTIONS };

static bool ddp_open(struct board *board, struct error *err)
{
	return sender_open(board, sizeof(struct sender), UDP_PORT, err);
}

/* The controller shows nothing until the push, which rides on the last packet. */
static void ddp_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct sender *sender = board->state;
	uint8_t packet[HEADER_SIZE + DATA_MAX] = { [2] = TYPE_RGB8, ID_DISPLAY };

	for (struct slice slice = { 0 }; sender_next(sender, DATA_MAX, &slice);) {
		packet[0] = VERSION_1 | (slice.last ? PUSH : 0);
		packet[1] = 1 + port_tally(port)->packets++ % 15;
		put_be16(packet + 4, slice.offset >> 16);
		put_be16(packet + 6, slice.offset);
		put_be16(packet + 8, slice.size);
		sender_copy(packet + HEADER_SIZE, prepared, slice);
		port_write(port, packet, HEADER_SIZE + slice.size);
	}
}

static void ddp_darken(const struct board *board, struct port *port)
{
	ddp_scan(board, NULL, port);
}

const struct board_driver ddp_board = {
	.form = {
		.kind = "ddp",
		.help = "a pixel controller that takes DDP, such as WLED",
		.argument = "WxH",
		.initial = "16x16",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.carrier = CARRIER_UDP,
	.repeat_ns = SENDER_REPEAT_NS,
	.open = ddp_open,
	.prepare = sender_prepare,
	.scan = ddp_scan,
	.darken = ddp_darken,
};
