#include <stdlib.h>

#include "proto/pixel/tile.h"
#include "server/link/link.h"
#include "tests/support/test.h"

static void a_node_gets_a_codec_that_it_reads(void **state)
{
	uint64_t seed = 3;
	struct image *sent = seeded_image(&seed, 64, 32), *got = image_create(64, 32);
	struct error err;

	for (size_t i = 0; i < sent->stride * sent->height; i++)
		sent->pixels[i] %= 8;

	struct tile_packet *packet =
		tile_packet_create("a", sent, (struct shading){ .level = 7 }, 42);

	assert_int_equal(packet->tile.image.codec, TILE_BITPACK);
	assert_ptr_equal(tile_packet_recode(packet, TILE_CODECS_ALL), packet);
	packet = tile_packet_recode(packet, TILE_CODECS_BASELINE);
	assert_true(TILE_CODECS_BASELINE & 1U << packet->tile.image.codec);
	assert_ok(tile_decode(got, packet->tile.image.codec, packet->tile.image.data, &err), &err);
	assert_images_equal(got, sent);
	assert_string_equal(packet->node, "a");
	assert_int_equal(packet->tile.shading.level, 7);
	assert_int_equal(packet->tile.show_at_ns, 42);
	free(packet);
	image_destroy(sent);
	image_destroy(got);
}

int main(void)
{
	TEST(a_node_gets_a_codec_that_it_reads);
	return tests_run();
}
