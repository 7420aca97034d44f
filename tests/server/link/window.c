#include "server/link/window.h"

#include "tests/support/test.h"

static void it_closes_on_an_old_tile_and_opens_on_its_acknowledgement(void **state)
{
	struct window window = { 0 };

	window_advance(&window, 1000);
	window_advance(&window, 1050);
	assert_true(window_is_open(&window, 1099, 100));
	assert_false(window_is_open(&window, 1100, 100));
	window_acknowledge(&window, 1);
	assert_true(window_is_open(&window, 1100, 100));
	assert_false(window_is_open(&window, 9000, 100));
	window_acknowledge(&window, 2);
	assert_true(window_is_open(&window, 9000, 100));
}

static void it_holds_no_more_than_it_can_remember(void **state)
{
	struct window window = { 0 };

	while (window_is_open(&window, 0, 100))
		window_advance(&window, 0);
	assert_int_equal(window.sent, WINDOW_TILES);
	window_acknowledge(&window, INT64_MAX);
	window_acknowledge(&window, -5);
	assert_int_equal(window.acknowledged, WINDOW_TILES);
}

int main(void)
{
	TEST(it_closes_on_an_old_tile_and_opens_on_its_acknowledgement);
	TEST(it_holds_no_more_than_it_can_remember);
	return tests_run();
}
