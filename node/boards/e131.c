/* E1.31 (streaming ACN): a data packet for each universe, then a synchronisation packet. */
#include <sodium.h>
#include <string.h>

#include "node/boards/sender.h"

#define UDP_PORT 5568
#define HEADER_SIZE 126
#define SYNC_SIZE 49
#define SLOTS_MAX 512
#define UNIVERSE_MAX 63999
#define GROUPS 0xefff0000 /* 239.255.0.0, plus the universe */
#define OPTION_TERMINATED 0x40

struct e131 {
	struct sender sender;
	uint8_t sender_id[16];
	unsigned sync_universe; /* 0: none */
};

static const struct spec_option options[] = {
	SENDER_OPTIONS,
	{ .name = "universe",
		.help = "the first one",
		.initial = 1,
		.min = 1,
		.max = UNIVERSE_MAX },
	{ .name = "pixels", .help = "in each universe", .initial = 170, .min = 1, .max = 170 },
	{ .name = "priority", .help = "against other senders", .initial = 100, .max = 200 },
	{ .name = "sync",
		.help = "end each picture with a sync packet",
		.initial = 1,
		.choices = spec_no_yes },
	{ .name = "sync-universe",
		.help = "where it goes; 0 for the first universe",
		.max = UNIVERSE_MAX },
};

static bool e131_open(struct board *board, struct error *err)
{
	if (!sender_open(board, sizeof(struct e131), UDP_PORT, err) ||
		!sender_check_universes(board, UNIVERSE_MAX, err))
		return false;

	struct e131 *e131 = board->state;
	int chosen = spec_value(&board->spec, "sync-universe");

	if (spec_value(&board->spec, "sync"))
		e131->sync_universe = chosen ? chosen : spec_value(&board->spec, "universe");
	/* A random UUID. */
	randombytes_buf(e131->sender_id, sizeof e131->sender_id);
	e131->sender_id[6] = 0x40 | (e131->sender_id[6] & 0x0f);
	e131->sender_id[8] = 0x80 | (e131->sender_id[8] & 0x3f);
	board->feed.has_groups = true;
	return true;
}

/* Each layer starts with flags, and its length to the end of the packet. */
static void put_layer(uint8_t *packet, size_t at, size_t size)
{
	put_be16(packet + at, 0x7000 + size - at);
}

static void put_root(
	uint8_t *packet, const struct e131 *e131, size_t size, int root_vector, int framing_vector)
{
	static const char identifier[16] = "\0\x10\0\0ASC-E1.17";

	memcpy(packet, identifier, sizeof identifier);
	put_layer(packet, 16, size);
	packet[21] = root_vector;
	memcpy(packet + 22, e131->sender_id, sizeof e131->sender_id);
	put_layer(packet, 38, size);
	packet[43] = framing_vector;
}

static void send_to(struct port *port, unsigned universe, const uint8_t *packet, size_t size)
{
	if (port->driver->set_group)
		port->driver->set_group(port, GROUPS | universe);
	port_write(port, packet, size);
}

static void send_data(const struct board *board, const void *prepared, int flags, struct port *port)
{
	const struct e131 *e131 = board->state;
	unsigned first = spec_value(&board->spec, "universe");
	size_t slots = 3 * spec_value(&board->spec, "pixels");
	uint8_t packet[HEADER_SIZE + SLOTS_MAX] = { [117] = 0x02, 0xa1, [122] = 1 };

	memcpy(packet + 44, "Lampwall", sizeof "Lampwall");
	packet[108] = spec_value(&board->spec, "priority");
	put_be16(packet + 109, e131->sync_universe);
	packet[111] = ++port_tally(port)->frames;
	packet[112] = flags;
	for (struct slice slice = { 0 }; sender_next(&e131->sender, slots, &slice);) {
		size_t size = HEADER_SIZE + slice.size;

		put_root(packet, e131, size, 4, 2);
		put_be16(packet + 113, first + slice.index);
		put_layer(packet, 115, size);
		put_be16(packet + 123, slice.size + 1); /* the start code counts */
		sender_copy(packet + HEADER_SIZE, prepared, slice);
		send_to(port, first + slice.index, packet, size);
	}
}

static void e131_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct e131 *e131 = board->state;
	uint8_t sync[SYNC_SIZE] = { 0 };

	send_data(board, prepared, 0, port);
	if (!e131->sync_universe)
		return;
	put_root(sync, e131, sizeof sync, 8, 1);
	sync[44] = port_tally(port)->frames;
	put_be16(sync + 45, e131->sync_universe);
	send_to(port, e131->sync_universe, sync, sizeof sync);
}

/* Receivers ignore the slots of a terminating packet, so black goes first. */
static void e131_darken(const struct board *board, struct port *port)
{
	e131_scan(board, NULL, port);
	for (int i = 0; i < 3; i++)
		send_data(board, NULL, OPTION_TERMINATED, port);
}

const struct board_driver e131_board = {
	.form = {
		.kind = "e131",
		.help = "a pixel controller that takes E1.31 (sACN)",
		.argument = "WxH",
		.initial = "16x16",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.carrier = CARRIER_UDP,
	.repeat_ns = SENDER_REPEAT_NS,
	.open = e131_open,
	.prepare = sender_prepare,
	.scan = e131_scan,
	.darken = e131_darken,
};
