/* The frames of a clock wall while clients fetch costly previews, beside the quiet wall. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/bench/crowd.h"
#include "tests/bench/usage.h"
#include "tests/bench/viewer.h"

#define FPS 60
#define CLIENTS 4
#define GLYPHS 5000
#define FIRST_HAN 0x4e00

/* A clock alone changes once a second. The dot beneath makes every frame one that is sent. */
#define CLOCK_ITEM \
	"{'type': 'zones', 'zones': [" \
	"{'height': 32, 'items': [{'type': 'clock', 'format': 'HH:mm:ss'}]}," \
	"{'y': 32, 'items': [{'type': 'pattern', 'pattern': 'walk', 'speed': 120}]}]}"

static struct viewer clients[CLIENTS];
static char *bodies[CLIENTS];

/* Each client has characters of its own, so that none finds the glyphs of another in a cache. */
static char *chinese_playlist(int client)
{
	char *body;
	size_t size;
	FILE *out = open_memstream(&body, &size);

	fputs("{\"items\": [{\"type\": \"text\", \"wrap\": true, \"text\": \"", out);
	for (int i = 0; i < GLYPHS; i++)
		fprintf(out, "\\u%04x", FIRST_HAN + client * GLYPHS + i);
	fputs("\"}]}", out);
	fclose(out);
	return body;
}

static double frames_a_second(const char *what)
{
	struct counts counts = crowd_watch(setting_or("BENCH_SECONDS", 20));
	double rate = (counts.frames - counts.late - counts.dropped) / counts.clock_ms * 1e3;

	printf("%s: %.2f frames a second on time; %.0f were sent, %.0f late and %.0f dropped\n",
		what, rate, counts.frames, counts.late, counts.dropped);
	return rate;
}

static void previews_beside_a_clock(void **state)
{
	rig_start();
	crowd_start(1, 1, 128, 64, FPS);
	crowd_play(CLOCK_ITEM);
	AWAIT(get_number("/nodes/n0", "frames_shown") > FPS);

	double quiet = frames_a_second("quiet");
	size_t previews = 0;

	for (int i = 0; i < CLIENTS; i++) {
		clients[i].path = "/walls/w/preview.png";
		clients[i].body = bodies[i] = chinese_playlist(i);
		viewer_start(&clients[i]);
	}

	double busy = frames_a_second("with previews");

	for (int i = 0; i < CLIENTS; i++) {
		viewer_stop(&clients[i]);
		assert_int_equal(clients[i].failures, 0);
		assert_true(clients[i].bytes > 0);
		previews += clients[i].answers;
	}
	printf("the clients fetched %zu previews\n", previews);
	judge("frames lost, against the quiet wall", 100 * (1 - busy / quiet), 1, "%");
}

static int teardown(void **state)
{
	for (int i = 0; i < CLIENTS; i++) {
		viewer_stop(&clients[i]);
		free(bodies[i]);
	}
	return crowd_teardown(state);
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(previews_beside_a_clock);
	return tests_run();
}
