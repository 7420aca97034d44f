#include "server/wall/power.h"

#include <math.h>

#include "proto/os/clock.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define FRAME_US (20 * US_PER_MS)

static const struct estimate {
	const char *name, *board, *settings;
	struct rgb color; /* of the left half */
	double amps;
} estimates[] = {
	{ "black", "hub75", "", { 0, 0, 0 }, 0 },
	{ "white", "hub75", "", { 255, 255, 255 }, 2.048 },
	{ "a strip", " WS2812:64x32", "", { 255, 255, 255 }, 61.44 },
	{ "a television", "framebuffer", "", { 255, 255, 255 }, 0 },
	{ "red is a third", "hub75", ", 'full_white_amps': 6", { 255, 0, 0 }, 1 },
	{ "light is linear", "hub75", ", 'full_white_amps': 6, 'gamma': 2", { 0, 51, 0 }, 0.04 },
	{ "calibrated", "hub75", ", 'full_white_amps': 6, 'brightness': 50, 'gain': {'b': 0.5}",
		{ 0, 255, 255 }, 0.75 },
	{ "on or off: dim blue is fully lit", "hub12", ", 'full_white_amps': 6", { 0, 0, 128 }, 3 },
	{ "on or off: dark grey is unlit", "bicolor,dither=no,dwell-us=10", "", { 127, 127, 127 },
		0 },
	{ "on or off: the largest gain counts", "max7219",
		", 'full_white_amps': 6, 'gain': {'r': 0.5, 'g': 0.2, 'b': 0}", { 0, 0, 255 },
		1.5 },
	{ "on or off: patterns", "hub08:64x32, Dither = 1", ", 'full_white_amps': 6, 'gamma': 2",
		{ 96, 0, 0 }, 0.75 },
	{ "on or off: patterns, in words", "hub12,dither=yes", ", 'gamma': 1", { 96, 0, 0 },
		1.024 },
};

static void is_estimated(void **state)
{
	const struct estimate *row = *state;
	struct node node = { .board = row->board, .width = 64, .height = 32 };
	struct image *canvas = image_create(128, 64);
	struct image left = image_view(canvas, (struct rect){ 0, 0, 64, 64 });
	struct error err;
	char text[200];

	snprintf(text, sizeof text, "{'panels': [{'width': 128, 'height': 64%s}]}", row->settings);

	const struct wall *wall = (struct wall *)resource_from(KIND_WALL, "w", text, &err);

	assert_ok(wall, &err);
	image_fill(&left, row->color);
	assert_float_equal(
		power_panel_amps(&(struct meter){ 0 }, canvas, wall, wall->panels.at, &node),
		row->amps, 1e-4);
	resource_release(&wall->resource);
	image_destroy(canvas);
}

static void the_budget_is_never_exceeded(void **state)
{
	struct limiter limiter = { 0 };
	uint64_t seed = 5;
	int64_t at_us = 0;

	for (int frame = 0; frame < 10000; frame++) {
		double amps = seeded_between(&seed, 0, 100), budget = 1 + floor(frame / 1000.0);

		at_us += seeded_between(&seed, -1000, 5000) * US_PER_MS;
		limiter_step(&limiter, budget, amps, at_us);
		assert_true(limiter.cap > 0 && limiter.cap <= 1);
		assert_true(limiter.cap * amps <= budget * (1 + 1e-12));
	}
}

static void a_blinking_picture_does_not_pump(void **state)
{
	struct limiter limiter = { 0 };

	for (int frame = 0; frame < 1000; frame++) {
		limiter_step(&limiter, 2, frame / 50 % 2 ? 1 : 8, frame * FRAME_US);
		assert_true(limiter.cap == 0.25);
	}
}

static void light_returns_late_and_smoothly(void **state)
{
	struct limiter limiter = { 0 };
	int64_t at_us = 3600000 * US_PER_MS;

	assert_int_equal(limiter_step(&limiter, 2, 8, 0), INT64_MAX);
	assert_int_equal(limiter_step(&limiter, 2, 1, at_us), at_us + 2000 * US_PER_MS + 1);
	for (int frame = 1; frame <= 301; frame++) {
		double before = limiter.cap;

		limiter_step(&limiter, 2, 1, at_us + frame * FRAME_US);
		assert_true(limiter.cap >= before && limiter.cap <= before * 1.01);
	}
	assert_true(limiter.cap == 1);
}

static void a_new_budget_acts_at_once(void **state)
{
	struct limiter limiter = { 0 };

	limiter_step(&limiter, 2, 8, 0);
	limiter_step(&limiter, 4, 8, FRAME_US);
	assert_true(limiter.cap == 0.5);
	assert_int_equal(limiter_step(&limiter, 0, 8, 2 * FRAME_US), INT64_MAX);
	assert_true(limiter.cap == 1);
}

int main(void)
{
	TEST_ROWS(is_estimated, estimates);
	TEST(the_budget_is_never_exceeded);
	TEST(a_blinking_picture_does_not_pump);
	TEST(light_returns_late_and_smoothly);
	TEST(a_new_budget_acts_at_once);
	return tests_run();
}
