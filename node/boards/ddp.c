/* The Distributed Display Protocol, as WLED and many pixel controllers take it. */
#include "node/boards/sender.h"
#include "proto/wire/lighting.h"

#define DATA_MAX 1440

static const struct spec_option options[] = { SENDER_OPTIONS };

static bool ddp_open(struct board *board, struct error *err)
{
	return sender_open(board, sizeof(struct sender), DDP_PORT, err);
}

/* The controller shows nothing until the push, which rides on the last packet. */
static void ddp_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct sender *sender = board->state;
	uint8_t packet[DDP_HEADER_SIZE + DATA_MAX] = {
		[DDP_TYPE_AT] = DDP_TYPE_RGB8, [DDP_ID_AT] = DDP_ID_DISPLAY
	};

	for (struct slice slice = { 0 }; sender_next(sender, DATA_MAX, &slice);) {
		packet[DDP_FLAGS_AT] = DDP_VERSION_1 | (slice.last ? DDP_PUSH : 0);
		packet[DDP_SEQUENCE_AT] = 1 + port_tally(port)->packets++ % DDP_SEQUENCES;
		put_be16(packet + DDP_OFFSET_AT, slice.offset >> 16);
		put_be16(packet + DDP_OFFSET_AT + 2, slice.offset);
		put_be16(packet + DDP_LENGTH_AT, slice.size);
		sender_copy(packet + DDP_HEADER_SIZE, prepared, slice);
		port_write(port, packet, DDP_HEADER_SIZE + slice.size);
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
