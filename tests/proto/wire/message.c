#include "proto/wire/message.h"

#include <stdlib.h>

#include "tests/support/test.h"

/* Released peers read these very bytes. */
static void a_tile_has_a_fixed_encoding(void **state)
{
	struct message sent = { .type = MESSAGE_TILE }, got;
	struct bytes want = BYTES("\x08\x01\x01\x02\x02\x02\xd7\x04\x04\x01\x02\x07\x03rgb");
	uint8_t wire[64];
	struct error err;

	sent.tile = (struct tile){
		.sequence = 1,
		.show_at_ns = -300,
		.image = { .width = 1, .data = BYTES("rgb") },
	};
	assert_int_equal(message_encode(&sent, NULL), want.size);
	assert_int_equal(message_encode(&sent, wire), want.size);
	assert_memory_equal(wire, want.data, want.size);

	assert_ok(message_decode(&got, want, &err), &err);
	assert_int_equal(got.tile.show_at_ns, -300);
	assert_int_equal(got.tile.shading.level, 0);
	assert_memory_equal(got.tile.image.data.data, "rgb", 3);
}

static void extremes_and_any_script_survive(void **state)
{
	struct message sent = { .type = MESSAGE_HELLO }, got;
	uint8_t wire[128];
	struct error err;

	sent.hello = (struct hello){ .name = "ป้าย", .width = INT64_MAX, .height = INT64_MIN };
	assert_ok(message_decode(&got, (struct bytes){ wire, message_encode(&sent, wire) }, &err),
		&err);
	assert_string_equal(got.hello.name, "ป้าย");
	assert_true(got.hello.width == INT64_MAX && got.hello.height == INT64_MIN);
}

static const struct arrival {
	const char *name;
	struct bytes wire;
	bool readable;
	enum message_type type;
} arrivals[] = {
	{ "an unknown field is skipped", BYTES("\x02\x63\x02xy\x01\x01\x02"), true,
		MESSAGE_WELCOME },
	{ "an unknown message is ignored", BYTES("\x7f\xff"), true, MESSAGE_UNKNOWN },
	{ "nothing", BYTES(""), false, 0 },
	{ "a tag with no length", BYTES("\x02\x01"), false, 0 },
	{ "a length past the end", BYTES("\x02\x01\x05\x02"), false, 0 },
	{ "an unfinished number", BYTES("\x02\x01\x01\x80"), false, 0 },
	{ "a NUL in text", BYTES("\x03\x01\x02x\0"), false, 0 },
};

static void check_arrival(void **state)
{
	const struct arrival *row = *state;
	struct message message;
	struct error err;

	assert_int_equal(message_decode(&message, row->wire, &err), row->readable);
	if (row->readable)
		assert_int_equal(message.type, row->type);
}

static void noise_stays_within_its_buffer(void **state)
{
	uint64_t seed = 1;

	for (int round = 0; round < 20000; round++) {
		size_t size = seeded_between(&seed, 1, 24);
		uint8_t *wire = xcalloc(size, 1);
		struct message message;
		struct error err;

		for (size_t i = 0; i < size; i++)
			wire[i] = seeded_between(&seed, 0, 11);
		if (message_decode(&message, (struct bytes){ wire, size }, &err) && message.type)
			assert_true(message_encode(&message, NULL) <= size);
		free(wire);
	}
}

int main(void)
{
	TEST(a_tile_has_a_fixed_encoding);
	TEST(extremes_and_any_script_survive);
	TEST_ROWS(check_arrival, arrivals);
	TEST(noise_stays_within_its_buffer);
	return tests_run();
}
