/* E1.31 (streaming ACN): a data packet for each universe, then a synchronisation packet. */
#include <sodium.h>
#include <string.h>

#include "node/boards/sender.h"
#include "proto/wire/lighting.h"

struct e131 {
	struct sender sender;
	uint8_t sender_id[E131_CID_SIZE];
	unsigned sync_universe; /* 0: none */
};

static const struct spec_option options[] = {
	SENDER_OPTIONS,
	{ .name = "universe",
		.help = "the first one",
		.initial = 1,
		.min = 1,
		.max = E131_UNIVERSE_MAX },
	{ .name = "pixels", .help = "in each universe", .initial = 170, .min = 1, .max = 170 },
	{ .name = "priority",
		.help = "against other senders",
		.initial = 100,
		.max = E131_PRIORITY_MAX },
	{ .name = "sync",
		.help = "end each picture with a sync packet",
		.initial = 1,
		.choices = spec_no_yes },
	{ .name = "sync-universe",
		.help = "where it goes; 0 for the first universe",
		.max = E131_UNIVERSE_MAX },
};

static bool e131_open(struct board *board, struct error *err)
{
	if (!sender_open(board, sizeof(struct e131), E131_PORT, err) ||
		!sender_check_universes(board, E131_UNIVERSE_MAX, err))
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
	put_be16(packet + at, E131_LAYER_FLAGS + size - at);
}

static void put_root(
	uint8_t *packet, const struct e131 *e131, size_t size, int root_vector, int framing_vector)
{
	memcpy(packet, E131_IDENTIFIER, sizeof E131_IDENTIFIER);
	put_layer(packet, E131_ROOT_AT, size);
	put_be16(packet + E131_ROOT_AT + 4, root_vector);
	memcpy(packet + E131_CID_AT, e131->sender_id, sizeof e131->sender_id);
	put_layer(packet, E131_FRAMING_AT, size);
	put_be16(packet + E131_FRAMING_AT + 4, framing_vector);
}

static void send_to(struct port *port, unsigned universe, const uint8_t *packet, size_t size)
{
	if (port->driver->set_group)
		port->driver->set_group(port, E131_GROUP(universe));
	port_write(port, packet, size);
}

static void send_data(const struct board *board, const void *prepared, int flags, struct port *port)
{
	const struct e131 *e131 = board->state;
	unsigned first = spec_value(&board->spec, "universe");
	size_t slots = 3 * spec_value(&board->spec, "pixels");
	uint8_t packet[E131_HEADER_SIZE + DMX_SLOTS] = { 0 };

	memcpy(packet + E131_DMP_AT + 2, E131_DMP, sizeof E131_DMP - 1);
	memcpy(packet + E131_NAME_AT, "Lampwall", sizeof "Lampwall");
	packet[E131_PRIORITY_AT] = spec_value(&board->spec, "priority");
	put_be16(packet + E131_SYNC_ON_AT, e131->sync_universe);
	packet[E131_SEQUENCE_AT] = ++port_tally(port)->frames;
	packet[E131_OPTIONS_AT] = flags;
	for (struct slice slice = { 0 }; sender_next(&e131->sender, slots, &slice);) {
		size_t size = E131_HEADER_SIZE + slice.size;

		put_root(packet, e131, size, E131_ROOT_DATA, E131_FRAMING_DATA);
		put_be16(packet + E131_UNIVERSE_AT, first + slice.index);
		put_layer(packet, E131_DMP_AT, size);
		put_be16(packet + E131_COUNT_AT, slice.size + 1);
		sender_copy(packet + E131_HEADER_SIZE, prepared, slice);
		send_to(port, first + slice.index, packet, size);
	}
}

static void e131_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct e131 *e131 = board->state;
	uint8_t sync[E131_SYNC_SIZE] = { 0 };

	send_data(board, prepared, 0, port);
	if (!e131->sync_universe)
		return;
	put_root(sync, e131, sizeof sync, E131_ROOT_EXTENDED, E131_FRAMING_SYNC);
	sync[E131_SYNC_SEQUENCE_AT] = port_tally(port)->frames;
	put_be16(sync + E131_SYNC_UNIVERSE_AT, e131->sync_universe);
	send_to(port, e131->sync_universe, sync, sizeof sync);
}

/* Receivers ignore the slots of a terminating packet, so black goes first. */
static void e131_darken(const struct board *board, struct port *port)
{
	e131_scan(board, NULL, port);
	for (int i = 0; i < 3; i++)
		send_data(board, NULL, E131_TERMINATED, port);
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
