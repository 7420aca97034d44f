/* Each protocol's rules, in simulated time. The packets share no constants with the parsers. */
#include <stdlib.h>
#include <string.h>

#include "server/live/receiver.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

/* A pixel is a grey whose value is a letter, so a picture reads as text, with . for black. */
#define PX(c) c, c, c
#define PACKET(...) \
	.bytes = { (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ }) }
#define TEXT(text) .bytes = BYTES(text)
#define SHOW ""

#define DDP(push, sequence, pixel, c) \
	PACKET(0x40 | (push), sequence, 0x0b, 1, 0, 0, 0, 3 * (pixel), 0, 3, PX(c))

#define ACN 0, 0x10, 0, 0, 'A', 'S', 'C', '-', 'E', '1', '.', '1', '7', 0, 0, 0
#define E131_WITH(cid, priority, sync, sequence, options, universe, code, c) \
	PACKET(ACN, 0x70, 0x71, 0, 0, 0, 4, cid, [38] = 0x70, 0x5b, 0, 0, 0, \
		2, [108] = (priority), 0, sync, sequence, options, 0, universe, 0x70, 0x0e, 2, \
		0xa1, 0, 0, 0, 1, 0, 4, code, PX(c))
#define E131(cid, priority, sequence, universe, c) \
	E131_WITH(cid, priority, 0, sequence, 0, universe, 0, c)
#define E131_HELD(sequence, options, c) E131_WITH('a', 100, 9, sequence, options, 3, 0, c)
#define E131_END(cid, sequence) E131_WITH(cid, 100, 0, sequence, 0x40, 3, 0, 'X')
#define E131_SYNC(cid, sequence, universe) \
	PACKET(ACN, 0x70, 0x21, 0, 0, 0, 8, cid, [38] = 0x70, 0x0b, 0, 0, 0, 1, sequence, 0, \
		universe, 0, 0)

#define ART 'A', 'r', 't', '-', 'N', 'e', 't', 0
#define ARTDMX(sequence, universe, c) \
	PACKET(ART, 0, 0x50, 0, 14, sequence, 0, universe, 0, 0, 4, PX(c), 0)
#define ARTSYNC PACKET(ART, 0, 0x52, 0, 14, 0, 0)

#define DDP_INPUT "'protocol': 'ddp'"
#define E131_INPUT "'protocol': 'e131', 'universe_size': 3"
#define ARTNET_INPUT "'protocol': 'artnet', 'universe_size': 3"
#define FLASCHEN_INPUT "'protocol': 'flaschen-taschen'"

struct step {
	int at_ms;
	const char *want;
	struct bytes bytes; /* none: time alone passes */
	int host;
};

/* clang-format off */
static const struct row {
	const char *name, *input;
	struct step steps[10];
	int malformed, refused, ignored;
} rows[] = {
	{ "DDP shows at a push, and gives the show back after 2.5 s", DDP_INPUT, .steps = {
		{ 0, SHOW, DDP(0, 1, 0, 'A') },
		{ 100, "AB.", DDP(1, 2, 1, 'B') },
		{ 200, "AB.", DDP(0, 3, 2, 'C') },
		{ 200, "ABC", PACKET(0x41, 0, 0, 255, 0, 0, 0, 0, 0, 0) },
		{ 2699, .want = "ABC" },
		{ 2700, .want = SHOW },
		{ 2800, ".D.", DDP(1, 4, 1, 'D') } } },
	{ "a DDP push with nothing to show leaves the show", DDP_INPUT, .steps = {
		{ 0, SHOW, PACKET(0x41, 0, 0, 255, 0, 0, 0, 0, 0, 0) } } },
	{ "DDP runs freely until the first push comes", DDP_INPUT, .steps = {
		{ 0, SHOW, DDP(0, 0, 0, 'A') },
		{ 2499, SHOW, DDP(0, 0, 1, 'B') },
		{ 2500, "ABC", DDP(0, 0, 2, 'C') },
		{ 2600, "DBC", DDP(1, 0, 0, 'D') },
		{ 2700, "DBC", DDP(0, 0, 0, 'X') } } },
	{ "DDP drops a packet of a frame that has been shown", DDP_INPUT, .ignored = 1, .steps = {
		{ 0, "A..", DDP(1, 15, 0, 'A') },
		{ 0, "A..", DDP(1, 14, 0, 'X') },
		{ 0, "A..", DDP(0, 2, 1, 'C') },
		{ 0, "A..", DDP(0, 1, 0, 'B') },
		{ 0, "BCD", DDP(1, 3, 2, 'D') },
		{ 0, "ECD", DDP(1, 3, 0, 'E') },
		{ 0, "FCD", DDP(1, 2, 0, 'F'), .host = 1 } } },
	{ "DDP may count afresh in each frame", DDP_INPUT, .steps = {
		{ 0, SHOW, DDP(0, 1, 0, 'A') },
		{ 0, "AB.", DDP(1, 2, 1, 'B') },
		{ 0, "AB.", DDP(0, 1, 0, 'C') },
		{ 0, "CD.", DDP(1, 2, 1, 'D') } } },
	{ "DDP's types, timecodes and offsets", DDP_INPUT, .steps = {
		{ 0, "A..", PACKET(0x51, 0, 0x01, 1, 0, 0, 0, 0, 0, 3, 9, 9, 9, 9, PX('A')) },
		{ 0, "AC.", PACKET(0x41, 0, 0x1b, 1, 0, 0, 0, 4, 0, 4, PX('A'), 2) },
		{ 0, "ACD", PACKET(0x41, 0, 0x23, 1, 0, 0, 0, 2, 0, 2, 'D', 'X') },
		{ 0, "ACE", PACKET(0x41, 0, 0x0d, 1, 0, 0, 0, 6, 0, 6, PX('E'), PX('X')) },
		{ 0, "ACE", PACKET(0x41, 0, 0x00, 1, 255, 255, 255, 255, 0, 3, PX('X')) } } },
	{ "what is not DDP pixels", DDP_INPUT, .malformed = 3, .ignored = 3, .steps = {
		{ 0, SHOW, TEXT("") },
		{ 0, SHOW, PACKET(0x81, 0, 0x0b, 1, 0, 0, 0, 0, 0, 3, PX('X')) },
		{ 0, SHOW, PACKET(0x41, 0, 0x0b, 1, 0, 0, 0, 0, 0, 4, PX('X')) },
		{ 0, SHOW, PACKET(0x43, 0, 0x0b, 1, 0, 0, 0, 0, 0, 3, PX('X')) },
		{ 0, SHOW, PACKET(0x41, 0, 0x0b, 250, 0, 0, 0, 0, 0, 3, PX('X')) },
		{ 0, SHOW, PACKET(0x41, 0, 0x13, 1, 0, 0, 0, 0, 0, 3, PX('X')) } } },
	{ "only listed senders draw, or put off the timeout",
		DDP_INPUT ", 'senders': ['10.0.0.0/31', '10.0.0.7'], 'timeout_ms': 500",
		.refused = 2, .steps = {
		{ 0, SHOW, DDP(1, 0, 0, 'X'), .host = 2 },
		{ 0, "A..", DDP(1, 0, 0, 'A'), .host = 1 },
		{ 0, "B..", DDP(1, 0, 0, 'B'), .host = 7 },
		{ 499, "B..", DDP(1, 0, 0, 'X'), .host = 6 },
		{ 500, .want = SHOW } } },

	{ "E1.31 without sync shows whole frames", E131_INPUT, .steps = {
		{ 0, SHOW, E131('a', 100, 1, 1, 'A') },
		{ 1, SHOW, E131('a', 100, 1, 2, 'B') },
		{ 2, "ABC", E131('a', 100, 1, 3, 'C') },
		{ 30, "ABC", E131('a', 100, 2, 1, 'D') },
		{ 35, "DBC", E131('a', 100, 3, 1, 'E') },
		{ 54, .want = "DBC" },
		{ 55, .want = "EBC" } } },
	{ "E1.31's sequence window", E131_INPUT, .ignored = 3, .steps = {
		{ 0, "..A", E131('a', 100, 255, 3, 'A') },
		{ 0, "..B", E131('a', 100, 0, 3, 'B') },
		{ 0, "..B", E131('a', 100, 0, 3, 'X') },
		{ 0, "..B", E131('a', 100, 255, 3, 'X') },
		{ 0, "..B", E131('a', 100, 237, 3, 'X') },
		{ 0, "..C", E131('a', 100, 236, 3, 'C') } } },
	{ "the highest priority wins until it is lost", E131_INPUT, .ignored = 2, .steps = {
		{ 0, "..A", E131('a', 100, 1, 3, 'A') },
		{ 0, "..A", E131('b', 100, 1, 3, 'X') },
		{ 100, "..C", E131('c', 101, 1, 3, 'C') },
		{ 2599, "..C", E131('a', 100, 2, 3, 'X') },
		{ 2600, "..D", E131('a', 100, 3, 3, 'D') } } },
	{ "priority is by universe, and may change", E131_INPUT, .ignored = 1, .steps = {
		{ 0, SHOW, E131('a', 0, 1, 1, 'A') },
		{ 0, "A.B", E131('a', 100, 1, 3, 'B') },
		{ 0, "A.C", E131('b', 200, 1, 3, 'C') },
		{ 0, "A.C", E131('b', 50, 2, 3, 'X') },
		{ 0, "A.D", E131('a', 100, 2, 3, 'D') } } },
	{ "a crowd does not shut out a higher priority", E131_INPUT, .ignored = 4, .steps = {
		{ 0, "..A", E131('a', 100, 1, 3, 'A') },
		{ 0, "..A", E131('b', 100, 1, 3, 'X') },
		{ 0, "..A", E131('c', 100, 1, 3, 'X') },
		{ 0, "..A", E131('d', 100, 1, 3, 'X') },
		{ 0, "..A", E131('e', 100, 1, 3, 'X') },
		{ 0, "..F", E131('f', 101, 1, 3, 'F') } } },
	{ "a sender that terminates is lost at once", E131_INPUT, .ignored = 1, .steps = {
		{ 0, "..A", E131('a', 150, 1, 3, 'A') },
		{ 0, "..A", E131('b', 100, 1, 3, 'X') },
		{ 0, "..A", E131_END('a', 2) },
		{ 0, "..B", E131('b', 100, 2, 3, 'B') },
		{ 0, SHOW, E131_END('b', 3) },
		{ 0, SHOW, E131_END('b', 4) } } },
	{ "E1.31 data waits for its own sync", E131_INPUT, .ignored = 2, .steps = {
		{ 0, SHOW, E131_HELD(1, 0, 'A') },
		{ 100, SHOW, E131_SYNC('a', 1, 8) },
		{ 100, "..A", E131_SYNC('a', 1, 9) },
		{ 200, "..A", E131_HELD(2, 0, 'B') },
		{ 200, "..A", E131_SYNC('a', 1, 9) },
		{ 200, "..A", E131('b', 50, 1, 3, 'X') },
		{ 200, "..A", E131_SYNC('b', 1, 9) },
		{ 200, "..B", E131_SYNC('c', 1, 9) } } },
	{ "when syncs stop, force sync decides", E131_INPUT, .ignored = 1, .steps = {
		{ 0, SHOW, E131_HELD(1, 0, 'A') },
		{ 0, "..A", E131_SYNC('a', 1, 9) },
		{ 2000, "..A", E131_HELD(2, 0x20, 'X') },
		{ 3000, "..A", E131_HELD(3, 0, 'X') },
		{ 5000, "..B", E131_HELD(4, 0x20, 'B') },
		{ 5000, "..B", E131_SYNC('a', 2, 9) },
		{ 5100, "..B", E131_HELD(5, 0x20, 'C') },
		{ 5100, "..C", E131_SYNC('a', 3, 9) } } },
	{ "E1.31 runs freely until the first sync comes", E131_INPUT, .ignored = 1, .steps = {
		{ 0, SHOW, E131_HELD(1, 0, 'X') },
		{ 2499, SHOW, E131_HELD(2, 0, 'X') },
		{ 2500, "..A", E131_HELD(3, 0, 'A') },
		{ 2600, "..A", E131_SYNC('a', 1, 9) },
		{ 2700, "..A", E131_HELD(4, 0, 'B') },
		{ 2700, "..B", E131_SYNC('a', 2, 9) } } },
	{ "what is not E1.31 levels", E131_INPUT, .malformed = 3, .ignored = 3, .steps = {
		{ 0, SHOW, E131_WITH('a', 100, 0, 1, 0x80, 3, 0, 'X') },
		{ 0, SHOW, E131_WITH('a', 100, 0, 2, 0, 3, 0xdd, 'X') },
		{ 0, SHOW, E131('a', 100, 3, 4, 'X') },
		{ 0, SHOW, E131('a', 201, 4, 3, 'X') },
		{ 0, SHOW, E131('a', 100, 5, 0, 'X') },
		{ 0, SHOW, ARTDMX(0, 0, 'X') } } },

	{ "Art-Net's universes and sequences", ARTNET_INPUT ", 'universe': 5", .ignored = 2, .steps = {
		{ 0, SHOW, ARTDMX(0, 4, 'X') },
		{ 0, SHOW, ARTDMX(0, 5, 'A') },
		{ 0, "A.B", ARTDMX(255, 7, 'B') },
		{ 0, "A.C", ARTDMX(1, 7, 'C') },
		{ 0, "A.C", ARTDMX(255, 7, 'X') },
		{ 0, "A.D", ARTDMX(0, 7, 'D') } } },
	{ "after ArtSync data waits, until 4 s pass without one", ARTNET_INPUT, .ignored = 1, .steps = {
		{ 0, "..A", ARTDMX(0, 2, 'A') },
		{ 0, "..A", ARTSYNC },
		{ 50, "..A", ARTDMX(0, 2, 'B') },
		{ 90, "..A", ARTSYNC, .host = 1 },
		{ 100, "..B", ARTSYNC },
		{ 2000, "..B", ARTDMX(0, 2, 'X') },
		{ 4099, "..B", ARTDMX(0, 2, 'X') },
		{ 4100, "..C", ARTDMX(0, 2, 'C') } } },
	{ "ArtSync is ignored while two senders share a universe", ARTNET_INPUT, .ignored = 1, .steps = {
		{ 0, "..A", ARTDMX(9, 2, 'A') },
		{ 0, "..A", ARTSYNC },
		{ 0, "..B", ARTDMX(1, 2, 'B'), .host = 1 },
		{ 0, "..B", ARTSYNC, .host = 1 },
		{ 2000, "..C", ARTDMX(2, 2, 'C'), .host = 1 },
		{ 2500, "..C", ARTSYNC, .host = 1 },
		{ 2500, "..C", ARTDMX(3, 2, 'D'), .host = 1 } } },
	{ "what is not ArtDmx", ARTNET_INPUT, .malformed = 2, .ignored = 1, .steps = {
		{ 0, SHOW, PACKET(ART, 0, 0x20, 0, 14, 0, 0) },
		{ 0, SHOW, PACKET(ART, 0, 0x50, 0, 14, 0, 0, 2, 0, 0, 4, PX('X')) },
		{ 0, SHOW, PACKET(ART, 0, 0x50, 0, 14, 0, 0, 2, 0x80, 0, 4, PX('X'), 0) } } },

	{ "a PPM is placed by its comment or its footer, and clipped", FLASCHEN_INPUT,
		.ignored = 1, .steps = {
		{ 0, "A..", TEXT("P6\n1 1\n255\nAAA") },
		{ 0, "AB.", TEXT("P6\n# hello\n1 1\n#FT: 1 0 0\n255\nBBB") },
		{ 0, "ABC", TEXT("P6\n2 1\n#FT: 1 0 0\n255\nCCCXXX\n2 0\n") },
		{ 0, "DBC", TEXT("P6 2 2 255 XXXXXXXXXDDD -1 -1 0") },
		{ 0, " BC", TEXT("P6 1 1 255\n   ") },
		{ 0, " BC", TEXT("P6 1 1 255\nXXX 3 0") } } },
	{ "a PPM's footer may end with a NUL", FLASCHEN_INPUT, .steps = {
		{ 0, ".A.", TEXT("P6\n1 1\n255\nAAA\n   1    0    0\n\0") } } },
	{ "upper layers are clear where black, and go after 15 s",
		FLASCHEN_INPUT ", 'timeout_ms': 60000", .steps = {
		{ 0, "ABC", TEXT("P6 3 1 255\nAAABBBCCC") },
		{ 1000, "DBE", TEXT("P6 3 1 255\nDDD\0\0\0EEE 0 0 15") },
		{ 2000, "DFE", TEXT("P6 2 1 255\nGGGFFF 0 0 1") },
		{ 15999, .want = "DFE" },
		{ 16000, .want = "GFC" },
		{ 17000, .want = "ABC" } } },
	{ "what is not a PPM", FLASCHEN_INPUT, .malformed = 6, .steps = {
		{ 0, SHOW, TEXT("P3 1 1 255 1 2 3") },
		{ 0, SHOW, TEXT("P6 1 1 65535\nXXXXXX") },
		{ 0, SHOW, TEXT("P6 2 1 255\nXXXXX") },
		{ 0, SHOW, TEXT("P6 4294967297 1 255\nXXX") },
		{ 0, SHOW, TEXT("P6 1 1 255\nXXX 0 0 16") },
		{ 0, SHOW, TEXT("P6 1 1 255\nXXXXXX") } } },

	{ "OPC's channels and commands", "'protocol': 'opc', 'channel': 2", .ignored = 2, .steps = {
		{ 0, "ABC", PACKET(2, 0, 0, 12, PX('A'), PX('B'), PX('C'), PX('X')) },
		{ 0, "DBC", PACKET(0, 0, 0, 4, PX('D'), 'X') },
		{ 0, "DBC", PACKET(1, 0, 0, 3, PX('X')) },
		{ 0, "DBC", PACKET(2, 255, 0, 3, PX('X')) } } },
};
/* clang-format on */

static struct receiver receiver_for(const struct row *row)
{
	char *text = xasprintf("{'wall': 'w', 'listen': '127.0.0.1:0', %s}", row->input);
	struct error err;
	struct resource *input = resource_from(KIND_INPUT, "in", text, &err);
	struct receiver receiver;

	free(text);
	assert_ok(input, &err);
	receiver_init(&receiver, (struct input *)input, (struct rect){ 0, 0, 3, 1 });
	return receiver;
}

static void finish(struct receiver *receiver)
{
	receiver_end(receiver);
	resource_release(&receiver->input->resource);
}

static void play(struct receiver *receiver, struct step step)
{
	struct arrival arrival = { .at_ns = NS_PER_S + step.at_ms * NS_PER_MS };

	host_parse("10.0.0.0", &arrival.from.host);
	arrival.from.host.s6_addr[15] = step.host;
	if (step.bytes.data) {
		struct packet packet = receiver->protocol->parse(step.bytes);

		if (packet.kind != PACKET_PARTIAL)
			receiver_take(receiver, &packet, &arrival);
	}
	assert_true(receiver_tick(receiver, arrival.at_ns) > arrival.at_ns);
}

static void check_row(void **state)
{
	const struct row *row = *state;
	struct receiver receiver = receiver_for(row);

	for (const struct step *step = row->steps; step->want; step++) {
		char got[4] = "";

		play(&receiver, *step);
		for (int x = 0; receiver.active && x < 3; x++) {
			uint32_t pixel = pixel_at(receiver.ready, x, 0);

			assert_int_equal(pixel % 0x010101, 0);
			got[x] = (char)(pixel ? pixel : '.');
		}
		if (strcmp(got, step->want) != 0)
			fail_now("Step %td shows \"%s\", not \"%s\".", step - row->steps + 1, got,
				step->want);
	}
	assert_int_equal(receiver.traffic.malformed, row->malformed);
	assert_int_equal(receiver.traffic.refused, row->refused);
	assert_int_equal(receiver.traffic.ignored, row->ignored);
	finish(&receiver);
}

/* Each copy has exactly its size, so that a sanitizer sees any read past the end. */
static void play_damaged(struct receiver *receiver, struct step step, uint64_t *seed)
{
	int whole = (int)step.bytes.size;
	size_t size = seeded_next(seed) % 4 ? whole : seeded_between(seed, 1, whole);
	uint8_t *copy = xmemdup(step.bytes.data, size);

	for (int i = seeded_between(seed, 0, 3); i > 0; i--)
		copy[seeded_next(seed) % size] = seeded_next(seed);
	step.bytes = (struct bytes){ copy, size };

	struct packet packet = receiver->protocol->parse(step.bytes);

	assert_true(packet.size <= size);
	assert_true(!packet.data.size || packet.data.data + packet.data.size <= copy + size);
	assert_int_equal(
		packet.why != NULL, packet.kind == PACKET_MALFORMED || packet.kind == PACKET_OTHER);
	play(receiver, step);
	free(copy);
}

static void damaged_packets_stay_within_their_bytes(void **state)
{
	uint64_t seed = 1;

	for (const struct row *row = rows; row < rows + ARRAY_LEN(rows); row++) {
		struct receiver receiver = receiver_for(row);

		for (int round = 0; round < 500; round++)
			for (const struct step *step = row->steps; step->want; step++)
				if (step->bytes.size)
					play_damaged(&receiver, *step, &seed);
		finish(&receiver);
	}
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	TEST(damaged_packets_stay_within_their_bytes);
	return tests_run();
}
