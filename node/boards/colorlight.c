/* Colorlight 5A-75B and 5A-75E receiver cards, in a protocol that others reverse-engineered. */
#include "node/boards/raster.h"
#include "node/boards/sender.h"
#include "node/config/each.h"

/* The card's address and ours, both fixed. The type follows, where an EtherType would start. */
#define HEAD(type) 0x11, 0x22, 0x33, 0x44, 0x55, 0x66, 0x22, 0x22, 0x33, 0x44, 0x55, 0x66, (type)
#define ROW_HEADER_SIZE 21
#define ROW_PIXELS_MAX 497
#define ORDER_BGR 5 /* in each_orders */

/* The cards' own dimming stays at full: some firmware ignores it, so the pixels are dimmed. */
static const uint8_t brightness_packet[77] = { HEAD(0x0a), 0xff, 0xff, 0xff, 0xff };
static const uint8_t sync_packet[112] = { HEAD(0x01), 0x07, [35] = 0xff, 0x05, [38] = 0xff, 0xff,
	0xff };

static const struct spec_option options[] = {
	{ .name = "order",
		.help = "of the colours in a packet",
		.initial = ORDER_BGR,
		.choices = each_orders },
	{ .name = "firmware",
		.help = "the card's major version",
		.initial = 11,
		.min = 1,
		.max = 255 },
	{ .name = "pause-us",
		.help = "between the last row and the sync",
		.initial = 1000,
		.max = 10000 },
};

static bool colorlight_open(struct board *board, struct error *err)
{
	return raster_open(board, each_orders[spec_value(&board->spec, "order")], false, err);
}

static void send_rows(const struct board *board, const uint8_t *prepared, struct port *port)
{
	uint8_t packet[ROW_HEADER_SIZE + 3 * ROW_PIXELS_MAX] = { HEAD(0x55), [19] = 0x08, 0x88 };

	for (int y = 0; y < board->height; y++) {
		for (int x = 0; x < board->width; x += ROW_PIXELS_MAX) {
			size_t count = MIN(ROW_PIXELS_MAX, board->width - x);
			struct slice slice = { .offset = ((size_t)y * board->width + x) * 3,
				.size = 3 * count };

			put_be16(packet + 13, y);
			put_be16(packet + 15, x);
			put_be16(packet + 17, count);
			sender_copy(packet + ROW_HEADER_SIZE, prepared, slice);
			port_write(port, packet, ROW_HEADER_SIZE + slice.size);
		}
	}
}

static void colorlight_scan(const struct board *board, const void *prepared, struct port *port)
{
	/* Firmware 13 wants these two twice, which upsets the older ones. */
	int times = spec_value(&board->spec, "firmware") >= 13 ? 2 : 1;

	for (int i = 0; i < times; i++)
		port_write(port, brightness_packet, sizeof brightness_packet);
	send_rows(board, prepared, port);
	/* Without it, the last row has been seen to flicker. */
	port_wait(port, spec_value(&board->spec, "pause-us") * NS_PER_US);
	for (int i = 0; i < times; i++)
		port_write(port, sync_packet, sizeof sync_packet);
}

static void colorlight_darken(const struct board *board, struct port *port)
{
	colorlight_scan(board, NULL, port);
}

const struct board_driver colorlight_board = {
	.form = {
		.kind = "colorlight",
		.help = "the panels on a Colorlight receiver card",
		.argument = "WxH",
		.initial = "128x64",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.carrier = CARRIER_ETHERNET,
	.repeat_ns = 100 * NS_PER_MS,
	.open = colorlight_open,
	.prepare = raster_prepare,
	.scan = colorlight_scan,
	.darken = colorlight_darken,
};
