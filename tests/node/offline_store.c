#include "node/offline/store.h"

#include <stdlib.h>

#include "proto/os/file.h"
#include "tests/support/child.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

/* Two loops of noise, each of three pieces. */
static struct standby_draft files[2];
static struct fallback fallbacks[2];
static struct offline_store *store;
static struct kept kept;

static void start(void)
{
	struct error err;

	assert_ok(file_make_directory(scratch_path("state"), &err), &err);
	store = offline_store_start(scratch_path("state"));
}

static void stop(void)
{
	offline_store_stop(store);
	standby_close(kept.loop);
	kept = (struct kept){ 0 };
}

static int teardown(void **state)
{
	stop();
	scratch_clear();
	return 0;
}

static struct piece wanted(void)
{
	struct piece piece;

	AWAIT(offline_store_wants(store, &piece));
	return piece;
}

static void supply(int which, int pieces)
{
	for (; pieces > 0; pieces--) {
		struct piece piece = wanted();

		assert_int_equal(piece.loop_id, fallbacks[which].loop_id);
		piece.data = (struct bytes){ files[which].data + piece.offset,
			MIN(files[which].size - piece.offset, STANDBY_PIECE_BYTES) };
		offline_store_offer(store, &piece);
	}
	wanted();
}

static void assert_keeps(int which)
{
	offline_store_collect(store, &kept);
	assert_memory_equal(&kept.fallback, &fallbacks[which], sizeof kept.fallback);
	assert_int_equal(standby_id_of(kept.loop), fallbacks[which].loop_id);
}

static void start_with_the_second_half_sent(void)
{
	start();
	offline_store_aim(store, &fallbacks[0]);
	supply(0, 3);
	offline_store_aim(store, &fallbacks[1]);
	supply(1, 2);
	assert_keeps(0);
}

static void a_restart_halfway_leaves_the_old_loop(void **state)
{
	start_with_the_second_half_sent();
	stop();
	start();
	AWAIT(offline_store_collect(store, &kept));
	assert_keeps(0);
}

static void a_transfer_resumes_and_takes_no_piece_twice(void **state)
{
	start_with_the_second_half_sent();
	offline_store_aim(store, &fallbacks[1]);
	assert_int_equal(wanted().offset, 2 * STANDBY_PIECE_BYTES);
	offline_store_offer(store, &(struct piece){ fallbacks[1].loop_id, 0, BYTES("again") });
	supply(1, 1);
	assert_keeps(1);
	assert_int_equal(wanted().loop_id, 0);
}

static void a_loop_that_arrives_damaged_replaces_nothing(void **state)
{
	start_with_the_second_half_sent();
	files[1].data[files[1].size - 1] ^= 1;
	supply(1, 1);
	files[1].data[files[1].size - 1] ^= 1;
	assert_keeps(0);

	struct error trouble = offline_store_trouble(store);

	assert_contains(trouble.message, "digest is wrong");
}

static void a_loop_of_no_length_is_taken_as_holding(void **state)
{
	struct fallback senseless = fallbacks[0];

	senseless.loop_us = 0;
	start_with_the_second_half_sent();
	offline_store_aim(store, &senseless);
	assert_int_equal(wanted().loop_id, 0);
	assert_true(offline_store_collect(store, &kept));
	assert_int_equal(kept.fallback.on_lost, ON_LOST_HOLD);
	assert_null(kept.loop);
}

int main(void)
{
	uint64_t seed = 1;

	for (size_t i = 0; i < ARRAY_LEN(files); i++) {
		struct image *noise = seeded_image(&seed, 128, 100);

		standby_append(&files[i], noise, 0);
		image_destroy(noise);
		fallbacks[i] = (struct fallback){ .on_lost = ON_LOST_STANDBY,
			.loop_id = standby_id((struct bytes){ files[i].data, files[i].size }),
			.loop_bytes = (int64_t)files[i].size,
			.loop_us = US_PER_S };
	}
	tests_set_teardown(teardown);
	TEST(a_restart_halfway_leaves_the_old_loop);
	TEST(a_transfer_resumes_and_takes_no_piece_twice);
	TEST(a_loop_that_arrives_damaged_replaces_nothing);
	TEST(a_loop_of_no_length_is_taken_as_holding);
	return tests_run();
}
