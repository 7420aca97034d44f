/* Late frames while the API is hammered, watched and uploaded to, beside the quiet wall. */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "node/display/display.h"
#include "tests/bench/crowd.h"
#include "tests/bench/film.h"
#include "tests/bench/usage.h"
#include "tests/bench/viewer.h"

#define FPS 60
/* Long enough that one frame is under the target's 0.1%. */
#define WATCH_S 30
#define DASHBOARDS 5
#define UPLOAD_REPEATS "400"
/* Bytes a second, so that its 540 MB outlast the watch. */
#define UPLOAD_RATE "17M"

/* Two connections for each dashboard. */
static struct viewer viewers[2 * DASHBOARDS];
static struct child wrk, upload;

static const char *url_of(const char *path)
{
	return text_of("http://%s/api/v1%s", rig.http, path);
}

static void open_dashboards(void)
{
	for (size_t i = 0; i < ARRAY_LEN(viewers); i++) {
		viewers[i].path = i % 2 ? "/events?nodes=changes" : "/walls/w/snapshot.png";
		viewers[i].gap_s = 1.0 / 30; /* as on the Live page */
		viewer_start(&viewers[i]);
	}
}

static void close_dashboards(void)
{
	size_t bytes = 0;

	for (size_t i = 0; i < ARRAY_LEN(viewers); i++) {
		viewer_stop(&viewers[i]);
		assert_true(viewers[i].bytes > 0);
		bytes += viewers[i].bytes;
	}
	printf("the dashboards read %.1f MB\n", (double)bytes / 1e6);
}

/* A thread that only wakes for each frame, as a scan does. It shows the machine's part. */
struct sleeper {
	atomic_bool stopping;
	int wakes, late;
};

static void *wake_for_frames(void *context)
{
	struct sleeper *sleeper = context;

	for (int64_t due_ns = clock_monotonic_ns(); !sleeper->stopping; sleeper->wakes++) {
		due_ns += NS_PER_S / FPS;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME,
			&(struct timespec){ due_ns / NS_PER_S, due_ns % NS_PER_S }, NULL);
		sleeper->late += clock_monotonic_ns() - due_ns > DISPLAY_LATE_NS;
	}
	return NULL;
}

static double watch(const char *what)
{
	double stolen_before = stolen_s();
	struct sleeper sleeper = { .wakes = 0 };
	pthread_t thread = xthread("sleeper", wake_for_frames, &sleeper);
	cpu_set_t last_core;

	CPU_ZERO(&last_core);
	CPU_SET(sysconf(_SC_NPROCESSORS_ONLN) - 1, &last_core);
	pthread_setaffinity_np(thread, sizeof last_core, &last_core);
	pthread_setschedparam(thread, SCHED_FIFO, &(struct sched_param){ .sched_priority = 99 });

	struct counts counts = crowd_watch(WATCH_S);

	sleeper.stopping = true;
	pthread_join(thread, NULL);
	printf("%s, a bare real-time thread woke late for %.3f%% of frames\n", what,
		100.0 * sleeper.late / sleeper.wakes);
	printf("%s, with %.1f%% of the time lost to the machine's host: ", what,
		100 * (stolen_s() - stolen_before) / WATCH_S);
	return counts_missed_percent(counts, FPS);
}

static void busy_api(void **state)
{
	const char *large = scratch_path("large.mp4");

	rig_start();
	TOOL_START(&upload, "ffmpeg", "-nostdin", "-v", "error", "-stream_loop", UPLOAD_REPEATS,
		"-i", film_upload(FPS), "-c", "copy", large);
	assert_int_equal(child_finish(&upload, 0), 0);
	crowd_start(3, 3, 128, 64, FPS);
	crowd_play(FILM_ITEM);
	crowd_await_cache();

	printf("the frame loop's nice value is %d\n",
		getpriority(PRIO_PROCESS, thread_named(rig.server.pid, "frames")));

	double quiet = watch("quiet");
	const char *token = text_of("Authorization: Bearer %s", rig.token);

	open_dashboards();
	TOOL_START(&wrk, "wrk", "--threads", "2", "--connections", "16", "--duration", "1m",
		"--header", token, url_of("/walls/w"));
	TOOL_START(&upload, "curl", "--silent", "--fail-with-body", "--noproxy", "*", "--header",
		token, "--output", "/dev/null", "--write-out",
		"%{size_upload} bytes were uploaded in %{time_total} s", "--upload-file", large,
		"--limit-rate", UPLOAD_RATE, url_of("/media/large"));

	double busy = watch("busy");

	close_dashboards();
	assert_int_equal(child_finish(&wrk, SIGINT), 0);
	assert_int_equal(child_finish(&upload, 0), 0);
	printf("%s\n%s", child_output(&upload), child_output(&wrk));
	assert_null(strstr(wrk.output, "Non-2xx"));
	judge("more frames late than on the quiet wall", busy - quiet, 0.1, "%");
}

static int teardown(void **state)
{
	for (size_t i = 0; i < ARRAY_LEN(viewers); i++)
		viewer_stop(&viewers[i]);
	child_kill(&wrk);
	child_kill(&upload);
	return crowd_teardown(state);
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(busy_api);
	return tests_run();
}
