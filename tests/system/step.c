/* A moving show keeps its pace, whatever becomes of one node. */
#include <signal.h>

#include "proto/message.h"
#include "tests/system/onlooker.h"

#define STEP_MS 400
#define FIRST_RED 50
#define STEPS 72
/* How many pass before the server takes a silent node for gone. */
#define SILENT_STEPS (LINK_SILENCE_NS / NS_PER_MS / STEP_MS)

/* Each picture is one redder than the last. */
static void start_counting(void)
{
	const char *items = "";

	rig_start();
	for (int i = 0; i < STEPS; i++)
		items = text_of("%s%s{'type':'color','color':'#%02x0000','duration_ms':%d}", items,
			i ? "," : "", FIRST_RED + i, STEP_MS);
	call("PUT", "/playlists/count", text_of("{'items': [%s]}", items));
	put_pixel_wall("w", "ab", "'default_playlist': 'count'");
}

/* Round the loop, so a step back is nearly a whole lap. */
static uint32_t steps_between(uint32_t from_red, uint32_t to_red)
{
	return (to_red + STEPS - from_red) % STEPS;
}

static uint32_t next_red(struct onlooker onlooker)
{
	uint32_t color;

	while ((color = onlooker_next(onlooker)) == 0)
		continue;
	return color >> 16;
}

static uint32_t red_from_now(struct onlooker onlooker)
{
	onlooker_forget(onlooker);
	return next_red(onlooker);
}

static void a_node_that_restarts_joins_at_the_current_frame(void **state)
{
	start_counting();

	struct onlooker a = onlooker_join("a", rig.link), b = onlooker_join("b", rig.link);

	next_red(a);
	rig_stop(a.node, SIGKILL);

	uint32_t left_at = red_from_now(b), reached = left_at;

	while (steps_between(left_at, reached) < 2)
		reached = next_red(b);

	uint32_t joined_at = next_red(onlooker_launch("a", "a", rig.link));

	assert_in_range(
		steps_between(reached, joined_at), 0, steps_between(reached, red_from_now(b)) + 1);
}

static void a_stalled_node_delays_no_other(void **state)
{
	start_counting();

	struct onlooker a = onlooker_join("a", rig.link), b = onlooker_join("b", rig.link);

	next_red(a);

	uint32_t red = red_from_now(b), stopped_at = red;

	kill(a.node->pid, SIGSTOP);
	while (steps_between(stopped_at, red) <= SILENT_STEPS) {
		uint32_t next = next_red(b);

		/* A busy machine may cost a step or two. Waiting for the other would cost more. */
		assert_in_range(steps_between(red, next), 0, SILENT_STEPS - 2);
		red = next;
	}
	await_json("/nodes/a", "{'online': false}");
}

int main(void)
{
	tests_set_teardown(onlookers_teardown);
	TEST(a_node_that_restarts_joins_at_the_current_frame);
	TEST(a_stalled_node_delays_no_other);
	return tests_run();
}
