/* A moving show keeps its pace, whatever becomes of one node. */
#include <signal.h>

#include "proto/wire/message.h"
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

/* Watches a node for as long as the server takes to give up on a stopped one. */
static void outlast_silence(struct onlooker other)
{
	uint32_t red = red_from_now(other), stopped_at = red;

	while (steps_between(stopped_at, red) <= SILENT_STEPS) {
		uint32_t next = next_red(other);

		/* A busy machine may cost a step or two. Waiting for the other would cost more. */
		assert_in_range(steps_between(red, next), 0, 3);
		red = next;
	}
}

static void a_stalled_node_delays_no_other(void **state)
{
	start_counting();

	struct onlooker a = onlooker_join("a", rig.link), b = onlooker_join("b", rig.link);

	next_red(a);
	child_suspend(a.node);
	outlast_silence(b);
	await_json("/nodes/a", "{'online': false}");
}

/* Ten tiles a second, each more than a socket's first buffer holds. */
static void nor_does_one_with_large_tiles_pile_them_up(void **state)
{
	start_counting();
	put_noise("loop", 512, 512);
	call("PUT", "/walls/large",
		"{'default_playlist': 'loop',"
		" 'panels': [{'node': 'large', 'width': 512, 'height': 512}]}");

	struct child *large = rig_node("large", "ddp:512x512");
	struct onlooker b = onlooker_join("b", rig.link);

	AWAIT(get_number("/nodes/large", "tiles_sent") > 3);
	child_suspend(large);

	int64_t sent = get_number("/nodes/large", "tiles_sent");

	outlast_silence(b);
	await_json("/nodes/large", "{'online': false}");
	/* A quarter of a second's worth, twice if an acknowledgement was on its way; not 25. */
	assert_in_range(get_number("/nodes/large", "tiles_sent") - sent, 0, 8);
	kill(large->pid, SIGCONT);
	AWAIT(get_number("/nodes/large", "tiles_sent") > sent + 10);
}

int main(void)
{
	tests_set_teardown(onlookers_teardown);
	TEST(a_node_that_restarts_joins_at_the_current_frame);
	TEST(a_stalled_node_delays_no_other);
	TEST(nor_does_one_with_large_tiles_pile_them_up);
	return tests_run();
}
