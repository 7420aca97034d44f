#include "server/render/painters/motion.h"

#include "tests/support/test.h"

#define SECOND_US INT64_C(1000000)
#define EPOCH_US (INT64_C(1800000000) * SECOND_US)

/* All cases move a 20×10 box on a 64×32 canvas. */
static struct motion plan(enum text_effect effect, double speed, int fps)
{
	return motion_plan(effect, speed, 20, 10,
		&(struct render_target){ .width = 64, .height = 32, .fps = fps });
}

static const struct place {
	const char *name;
	enum text_effect effect;
	int t_ms;
	struct pose want;
	int next_ms; /* 0: never */
} places[] = {
	{ "still is centred for good", EFFECT_STILL, 700, { 22, 11, .visible = true }, 0 },
	{ "left starts outside", EFFECT_LEFT, 0, { 64, 11, .visible = true }, 100 },
	{ "left's last column", EFFECT_LEFT, 8399, { -19, 11, .visible = true }, 8400 },
	{ "left repeats", EFFECT_LEFT, 8500, { 63, 11, .visible = true }, 8600 },
	{ "right starts outside", EFFECT_RIGHT, 0, { -20, 11, .visible = true }, 100 },
	{ "right's last column", EFFECT_RIGHT, 8300, { 63, 11, .visible = true }, 8400 },
	{ "up starts outside", EFFECT_UP, 0, { 22, 32, .visible = true }, 100 },
	{ "up's last row", EFFECT_UP, 4100, { 22, -9, .visible = true }, 4200 },
	{ "down starts outside", EFFECT_DOWN, 0, { 22, -10, .visible = true }, 100 },
	{ "down's last row", EFFECT_DOWN, 4100, { 22, 31, .visible = true }, 4200 },
	{ "blink starts lit", EFFECT_BLINK, 0, { 22, 11, .visible = true }, 500 },
	{ "blink goes dark", EFFECT_BLINK, 500, { 22, 11, .visible = false }, 1000 },
	{ "blink comes back", EFFECT_BLINK, 1499, { 22, 11, .visible = true }, 1500 },
};

static void check_place(void **state)
{
	const struct place *row = *state;
	struct motion motion = plan(row->effect, 10, 60);
	struct paint paint = { .now_us = EPOCH_US + row->t_ms * 1000, .next_us = INT64_MAX };
	struct pose got = motion_pose(&motion, EPOCH_US, &paint);

	assert_int_equal(got.x, row->want.x);
	assert_int_equal(got.y, row->want.y);
	assert_int_equal(got.visible, row->want.visible);
	assert_int_equal(paint.next_us, row->next_ms ? EPOCH_US + row->next_ms * 1000 : INT64_MAX);
}

static const struct pace {
	const char *name;
	double speed;
	int fps, frames, pixels; /* it moves so many pixels every so many frames */
} paces[] = {
	{ "30 px/s at 60 fps", 30, 60, 2, 1 },
	{ "60 px/s at 60 fps", 60, 60, 1, 1 },
	{ "120 px/s at 60 fps", 120, 60, 1, 2 },
	{ "30 px/s at 30 fps", 30, 30, 1, 1 },
	{ "7.5 px/s at 30 fps", 7.5, 30, 4, 1 },
	{ "80 px/s at 240 fps", 80, 240, 3, 1 },
};

static int64_t frame_us(int64_t frame, int fps)
{
	return EPOCH_US + (frame * SECOND_US + fps - 1) / fps;
}

static void check_pace_from(const struct pace *row, int64_t start_us)
{
	struct motion motion = plan(EFFECT_LEFT, row->speed, row->fps);
	int first = 0;

	while (frame_us(first, row->fps) < start_us)
		first++;
	for (int n = 0; n < 200; n++) {
		struct paint paint = { .now_us = frame_us(first + n, row->fps),
			.next_us = INT64_MAX };
		int steps = n / row->frames;

		assert_int_equal(
			motion_pose(&motion, start_us, &paint).x, 64 - steps * row->pixels % 84);
		assert_int_equal(
			paint.next_us, frame_us(first + (steps + 1) * row->frames, row->fps));
	}
}

/* Starts within a microsecond of a frame are the ones that rounding would upset. */
static void check_pace(void **state)
{
	const struct pace *row = *state;

	for (int frame = 1; frame <= 6; frame++)
		for (int off_us = -2; off_us <= 2; off_us++)
			check_pace_from(row, frame_us(frame, row->fps) + off_us);
	check_pace_from(row, EPOCH_US + 12345);
}

static const struct length {
	const char *name;
	enum text_effect effect;
	int64_t want_us;
} lengths[] = {
	{ "a pass across", EFFECT_RIGHT, 8400000 },
	{ "a pass upwards", EFFECT_UP, 4200000 },
	{ "a blink has no length of its own", EFFECT_BLINK, STILL_DURATION_US },
};

static void check_length(void **state)
{
	const struct length *row = *state;
	struct motion motion = plan(row->effect, 10, 60);

	assert_int_equal(motion_duration_us(&motion), row->want_us);
}

int main(void)
{
	TEST_ROWS(check_place, places);
	TEST_ROWS(check_pace, paces);
	TEST_ROWS(check_length, lengths);
	return tests_run();
}
