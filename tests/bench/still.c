/* What a wall of 64 nodes costs while it shows a picture, beside the same wall with a ticker. */
#include <stdio.h>

#include "tests/bench/crowd.h"
#include "tests/bench/usage.h"

#define WATCH_S 10

static struct counts watch(const char *what, const char *item)
{
	crowd_play(item);
	pause_s(4); /* for the decoder to end, and the nodes' clocks to settle */

	struct counts counts = crowd_watch(WATCH_S);

	printf("%s: %.2f%% of a core, %.0f tiles, %.0f bytes a second to each node\n", what,
		100 * counts.server_ms / counts.clock_ms, counts.tiles,
		counts.bytes / crowd.count / counts.clock_ms * 1e3);
	return counts;
}

static void still_picture(void **state)
{
	uint64_t seed = 1;

	rig_start();
	crowd_start(8, 8, 128, 64, 60);
	upload_image("picture", kept(seeded_image(&seed, 1024, 512)));
	watch("a ticker", "{'type': 'text', 'text': 'Gate 7', 'effect': 'left', 'speed': 200}");

	struct counts still = watch("a picture", "{'type': 'media', 'media': 'picture'}");

	judge("a picture, of one core", 100 * still.server_ms / still.clock_ms, 1, "%");
	judge("a picture, tiles on the link", still.tiles, 0, "");
}

int main(void)
{
	tests_set_teardown(crowd_teardown);
	TEST(still_picture);
	return tests_run();
}
