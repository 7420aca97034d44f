#include "server/media/cache.h"

#include "proto/os/clock.h"
#include "tests/support/test.h"

#define SIDE 100
#define ROOM_IN_CELS 20
#define LATER_NS (60 * NS_PER_S)

static struct cache *cache;

static struct reel make_reel(char name, int cels)
{
	return (struct reel){
		.sha256 = { name }, .width = SIDE, .height = SIDE, .duration_us = cels
	};
}

static void offer(const struct reel *reel, int from_us, int until_us, int64_t now_ns)
{
	for (int at = from_us; at < until_us; at++) {
		struct cel *cel = cel_create(image_create(SIDE, SIDE), NULL);

		cel->from_us = at;
		cel->until_us = at + 1;
		if (!cache)
			cache = cache_create(cel_bytes(cel) * ROOM_IN_CELS + cel_bytes(cel) / 2);
		cache_offer(cache, reel, cel, now_ns);
		cel_release(cel);
	}
}

static int count_kept(const struct reel *reel, int64_t now_ns)
{
	int count = 0;

	for (int at = 0; at < reel->duration_us; at++) {
		struct cel *cel = cache_find(cache, reel, at, now_ns);

		count += cel && cel->from_us == at;
		cel_release(cel);
	}
	return count;
}

static void gaps_fill_in_any_order(void **state)
{
	struct reel reel = make_reel('a', 12);

	offer(&reel, 7, 12, 0);
	offer(&reel, 0, 3, 0);
	assert_null(cache_find(cache, &reel, 5, 0));
	assert_false(cache_is_whole(cache, &reel, 0));
	offer(&reel, 0, 12, 0);
	assert_true(cache_is_whole(cache, &reel, 0));
	assert_int_equal(count_kept(&reel, 0), 12);
}

static void the_least_recently_used_makes_room(void **state)
{
	struct reel a = make_reel('a', 10), b = make_reel('b', 10), c = make_reel('c', 10);

	offer(&a, 0, 10, 0);
	offer(&b, 0, 10, 1);
	assert_true(cache_is_whole(cache, &a, 2));
	offer(&c, 0, 10, LATER_NS);
	assert_int_equal(count_kept(&a, LATER_NS), 10);
	assert_int_equal(count_kept(&b, LATER_NS), 0);
	assert_int_equal(count_kept(&c, LATER_NS), 10);
}

static void a_reel_in_use_is_not_evicted(void **state)
{
	struct reel a = make_reel('a', 15), b = make_reel('b', 15);

	offer(&a, 0, 15, 0);
	offer(&b, 0, 15, 1);
	assert_true(cache_is_whole(cache, &a, 2));
	assert_int_equal(count_kept(&b, 2), ROOM_IN_CELS - 15);
}

static void a_long_clip_does_not_flush_the_rest(void **state)
{
	struct reel kept = make_reel('a', 10), endless = make_reel('b', 100);

	offer(&kept, 0, 10, 0);
	offer(&endless, 0, 100, LATER_NS);
	assert_true(cache_is_whole(cache, &kept, LATER_NS));
	assert_in_range(count_kept(&endless, LATER_NS), 1, 10);
}

static void a_packed_cel_takes_only_the_room_of_its_code(void **state)
{
	struct reel raw = make_reel('a', 1), packed = make_reel('b', 3 * ROOM_IN_CELS);

	offer(&raw, 0, 1, 0);
	for (int at = 0; at < packed.duration_us; at++) {
		struct cel *cel = cel_create_packed(SIDE, SIDE, SIDE * SIDE * 3 / 4);

		cel->from_us = at;
		cel->until_us = at + 1;
		cache_offer(cache, &packed, cel, 0);
		cel_release(cel);
	}
	assert_true(cache_is_whole(cache, &packed, 0));
	raw = make_reel('c', ROOM_IN_CELS);
	offer(&raw, 0, ROOM_IN_CELS, 0);
	assert_int_equal(count_kept(&raw, 0), ROOM_IN_CELS / 4 - 1);
}

static int teardown(void **state)
{
	cache_destroy(cache);
	cache = NULL;
	return 0;
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(gaps_fill_in_any_order);
	TEST(the_least_recently_used_makes_room);
	TEST(a_reel_in_use_is_not_evicted);
	TEST(a_long_clip_does_not_flush_the_rest);
	TEST(a_packed_cel_takes_only_the_room_of_its_code);
	return tests_run();
}
