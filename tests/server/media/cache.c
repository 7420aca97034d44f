#include "server/media/cache.h"

#include "proto/os/clock.h"
#include "tests/support/test.h"

#define SIDE 100
#define ROOM_IN_FRAMES 20
#define LATER_NS (60 * NS_PER_S)

static struct cache *cache;

static struct clip make_clip(char name, int frames)
{
	return (struct clip){
		.sha256 = { name }, .width = SIDE, .height = SIDE, .duration_us = frames
	};
}

static void offer(const struct clip *clip, int from_us, int until_us, int64_t now_ns)
{
	for (int at = from_us; at < until_us; at++) {
		struct clip_frame *frame = clip_frame_create(image_create(SIDE, SIDE), NULL);

		frame->from_us = at;
		frame->until_us = at + 1;
		if (!cache)
			cache = cache_create(clip_frame_bytes(frame) * ROOM_IN_FRAMES +
				clip_frame_bytes(frame) / 2);
		cache_offer(cache, clip, frame, now_ns);
		clip_frame_release(frame);
	}
}

static int count_kept(const struct clip *clip, int64_t now_ns)
{
	int count = 0;

	for (int at = 0; at < clip->duration_us; at++) {
		struct clip_frame *frame = cache_find(cache, clip, at, now_ns);

		count += frame && frame->from_us == at;
		clip_frame_release(frame);
	}
	return count;
}

static void gaps_fill_in_any_order(void **state)
{
	struct clip clip = make_clip('a', 12);

	offer(&clip, 7, 12, 0);
	offer(&clip, 0, 3, 0);
	assert_null(cache_find(cache, &clip, 5, 0));
	assert_false(cache_is_whole(cache, &clip, 0));
	offer(&clip, 0, 12, 0);
	assert_true(cache_is_whole(cache, &clip, 0));
	assert_int_equal(count_kept(&clip, 0), 12);
}

static void the_least_recently_used_makes_room(void **state)
{
	struct clip a = make_clip('a', 10), b = make_clip('b', 10), c = make_clip('c', 10);

	offer(&a, 0, 10, 0);
	offer(&b, 0, 10, 1);
	assert_true(cache_is_whole(cache, &a, 2));
	offer(&c, 0, 10, LATER_NS);
	assert_int_equal(count_kept(&a, LATER_NS), 10);
	assert_int_equal(count_kept(&b, LATER_NS), 0);
	assert_int_equal(count_kept(&c, LATER_NS), 10);
}

static void a_clip_in_use_is_not_evicted(void **state)
{
	struct clip a = make_clip('a', 15), b = make_clip('b', 15);

	offer(&a, 0, 15, 0);
	offer(&b, 0, 15, 1);
	assert_true(cache_is_whole(cache, &a, 2));
	assert_int_equal(count_kept(&b, 2), ROOM_IN_FRAMES - 15);
}

static void a_long_clip_does_not_flush_the_rest(void **state)
{
	struct clip kept = make_clip('a', 10), endless = make_clip('b', 100);

	offer(&kept, 0, 10, 0);
	offer(&endless, 0, 100, LATER_NS);
	assert_true(cache_is_whole(cache, &kept, LATER_NS));
	assert_in_range(count_kept(&endless, LATER_NS), 1, 10);
}

static void a_packed_frame_takes_only_the_room_of_its_code(void **state)
{
	struct clip raw = make_clip('a', 1), packed = make_clip('b', 3 * ROOM_IN_FRAMES);

	offer(&raw, 0, 1, 0);
	for (int at = 0; at < packed.duration_us; at++) {
		struct clip_frame *frame =
			clip_frame_create_packed(SIDE, SIDE, SIDE * SIDE * 3 / 4);

		frame->from_us = at;
		frame->until_us = at + 1;
		cache_offer(cache, &packed, frame, 0);
		clip_frame_release(frame);
	}
	assert_true(cache_is_whole(cache, &packed, 0));
	raw = make_clip('c', ROOM_IN_FRAMES);
	offer(&raw, 0, ROOM_IN_FRAMES, 0);
	assert_int_equal(count_kept(&raw, 0), ROOM_IN_FRAMES / 4 - 1);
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
	TEST(a_clip_in_use_is_not_evicted);
	TEST(a_long_clip_does_not_flush_the_rest);
	TEST(a_packed_frame_takes_only_the_room_of_its_code);
	return tests_run();
}
