#include "node/link/pulse.h"

#include "tests/support/test.h"

struct trial {
	struct pulse pulse;
	struct clock_sync *sync;
	int64_t one_way_ns, now_ns;
};

/* Sends the heartbeat that is due, and gives the milliseconds that it waited for. */
static int64_t beat_ms(struct trial *trial)
{
	int64_t waited_ns = trial->pulse.due_ns - trial->now_ns, now_ns = trial->pulse.due_ns;
	int64_t there_ns = now_ns + trial->one_way_ns, back_ns = there_ns + trial->one_way_ns;

	trial->now_ns = now_ns;
	pulse_beat(&trial->pulse, trial->sync, now_ns);
	clock_sync_add(trial->sync, (struct round_trip){ now_ns, there_ns, there_ns, back_ns });
	pulse_hear(&trial->pulse, MESSAGE_ECHO, back_ns);
	return waited_ns / NS_PER_MS;
}

static struct trial joined(int one_way_us, int seconds_ago)
{
	struct trial trial = { .sync = clock_sync_create(), .one_way_ns = one_way_us * NS_PER_US };

	pulse_hear(&trial.pulse, MESSAGE_WELCOME, 0);
	while (trial.now_ns < seconds_ago * NS_PER_S)
		beat_ms(&trial);
	return trial;
}

static void a_welcome_starts_a_burst(void **state)
{
	struct trial trial = joined(100, 0);

	assert_int_equal(beat_ms(&trial), 0);
	for (int i = 0; i < 11; i++)
		assert_int_equal(beat_ms(&trial), 4);
	assert_int_equal(beat_ms(&trial), 250);
	clock_sync_destroy(trial.sync);
}

static void a_quick_path_rests_after_each_tile(void **state)
{
	static const int pauses_ms[] = { 80, 250, 330, 660, 1000, 1000 };
	struct trial trial = joined(100, 5);

	assert_int_equal(beat_ms(&trial), 1000);
	pulse_hear(&trial.pulse, MESSAGE_TILE, trial.now_ns);
	for (size_t i = 0; i < ARRAY_LEN(pauses_ms); i++)
		assert_int_equal(beat_ms(&trial), pauses_ms[i]);
	clock_sync_destroy(trial.sync);
}

static void other_news_is_answered_soon(void **state)
{
	struct trial trial = joined(100, 5);

	pulse_hear(&trial.pulse, MESSAGE_PANEL, trial.now_ns);
	assert_int_equal(beat_ms(&trial), 250);
	clock_sync_destroy(trial.sync);
}

static void a_slow_path_never_rests(void **state)
{
	struct trial trial = joined(1100, 600);

	assert_int_equal(beat_ms(&trial), 250);
	clock_sync_destroy(trial.sync);
}

static void nor_does_one_that_is_only_sometimes_quick(void **state)
{
	struct trial trial = joined(3000, 30);

	for (int i = 0; i < 100; i++) {
		trial.one_way_ns = (i % 2 ? 100 : 3000) * NS_PER_US;
		assert_int_equal(beat_ms(&trial), 250);
	}
	clock_sync_destroy(trial.sync);
}

int main(void)
{
	TEST(a_welcome_starts_a_burst);
	TEST(a_quick_path_rests_after_each_tile);
	TEST(other_news_is_answered_soon);
	TEST(a_slow_path_never_rests);
	TEST(nor_does_one_that_is_only_sometimes_quick);
	return tests_run();
}
