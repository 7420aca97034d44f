/* The server's CPU time for each frame of a clip on 64 nodes, beside ffmpeg cutting it up. */
#include <arpa/inet.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/bench/crowd.h"
#include "tests/bench/film.h"
#include "tests/bench/usage.h"

#define SIDE 8
#define TILES (SIDE * SIDE)
#define TILE_WIDTH 128
#define TILE_HEIGHT 64

static int listen_on_loopback(int *port)
{
	struct sockaddr_in address = { AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

	assert_true(fd >= 0);
	assert_int_equal(bind(fd, (struct sockaddr *)&address, sizeof address), 0);
	assert_int_equal(listen(fd, TILES), 0);
	getsockname(fd, (struct sockaddr *)&address, &(socklen_t){ sizeof address });
	*port = ntohs(address.sin_port);
	return fd;
}

/* Takes a connection for each tile, and counts their bytes until all have closed. */
static size_t drain(int listener, struct child *sender)
{
	static char scrap[1 << 16];
	struct pollfd fds[1 + TILES] = { { listener, .events = POLLIN } };
	size_t bytes = 0;

	for (int opened = 0, closed = 0; closed < TILES;) {
		if (poll(fds, 1 + opened, PATIENCE_NS / NS_PER_MS) <= 0)
			fail_now("ffmpeg sends nothing:\n%s", child_output(sender));
		for (int i = 1; i <= opened; i++) {
			if (!fds[i].revents)
				continue;

			ssize_t got = read(fds[i].fd, scrap, sizeof scrap);

			if (got > 0) {
				bytes += got;
			} else {
				close(fds[i].fd);
				fds[i].fd = -1;
				closed++;
			}
		}
		if (fds[0].revents && opened < TILES)
			fds[++opened] = (struct pollfd){ accept(listener, NULL, NULL), POLLIN, 0 };
	}
	close(listener);
	return bytes;
}

/* At the clip's own pace, as a wall needs it, and with ffmpeg's usual scaler and threads. */
static char *command_for(int port)
{
	char *command;
	size_t size;
	FILE *text = open_memstream(&command, &size);

	fprintf(text, "exec ffmpeg -nostdin -v error -re -i \"$1\" -filter_complex '");
	fprintf(text, "scale=%d:%d,format=rgb24,split=%d", SIDE * TILE_WIDTH, SIDE * TILE_HEIGHT,
		TILES);
	for (int i = 0; i < TILES; i++)
		fprintf(text, "[whole%d]", i);
	for (int i = 0; i < TILES; i++)
		fprintf(text, ";[whole%d]crop=%d:%d:%d:%d[tile%d]", i, TILE_WIDTH, TILE_HEIGHT,
			i % SIDE * TILE_WIDTH, i / SIDE * TILE_HEIGHT, i);
	fprintf(text, "'");
	for (int i = 0; i < TILES; i++)
		fprintf(text, " -map '[tile%d]' -f rawvideo tcp://127.0.0.1:%d", i, port);
	fclose(text);
	return command;
}

static double ffmpeg_frame_ms(const char *film)
{
	static struct child ffmpeg;
	struct rusage used;
	int port, status, listener = listen_on_loopback(&port);
	char *command = command_for(port);

	TOOL_START(&ffmpeg, "sh", "-c", command, "sh", film);
	free(command);

	double frames = (double)drain(listener, &ffmpeg) / (TILES * TILE_WIDTH * TILE_HEIGHT * 3);

	assert_true(frames >= FILM_FRAMES);
	assert_int_equal(wait4(ffmpeg.pid, &status, 0, &used), ffmpeg.pid);
	return ((double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) * 1e3 +
		       (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec) / 1e3) /
		frames;
}

/* Only tiles that were sent count, so a frame that is skipped makes the others dearer. */
static void report(const char *pass, struct counts counts, double baseline_ms, double limit)
{
	double frames = counts.tiles / TILES, frame_ms = counts.server_ms / frames;

	printf("%s: %.0f frames in %.1f s, each %.2f ms of CPU and %.0f kB; %.0f MB resident\n",
		pass, frames, counts.clock_ms / 1e3, frame_ms, counts.bytes / frames / 1e3,
		family_memory_mb(rig.server.pid));
	judge(text_of("%s, against ffmpeg", pass), frame_ms / baseline_ms, limit, "×");
}

static void video(void **state)
{
	int fps = setting_or("BENCH_FPS", 60);
	double lap_s = (double)FILM_FRAMES / fps;

	rig_start();

	double baseline_ms = ffmpeg_frame_ms(film_upload(fps));

	printf("ffmpeg, to %d TCP sinks: %.2f ms of CPU for each frame\n", TILES, baseline_ms);
	crowd_start(SIDE, SIDE, TILE_WIDTH, TILE_HEIGHT, fps);
	pause_s(1);

	struct crowd_count before = crowd_count();

	crowd_play(FILM_ITEM);
	/* Stops short, so that no frame of the second lap is counted. */
	pause_s(lap_s - 0.1 - (double)(clock_monotonic_ns() - before.answered_ns) / NS_PER_S);
	report("the first pass", crowd_counts_since(before), baseline_ms, 0.9);
	crowd_await_cache();
	report("looping", crowd_watch(2 * lap_s), baseline_ms, 0.35);
}

int main(void)
{
	tests_set_teardown(crowd_teardown);
	TEST(video);
	return tests_run();
}
