/*
 * How far apart nine nodes show one frame. Each board is one DDP pixel, and the kernel stamps its
 * datagram as it is sent, on the calendar clock, which no node's estimate touches. Nine bare
 * processes send the same datagrams, half a frame later.
 */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "proto/os/priority.h"
#include "proto/wire/lighting.h"
#include "tests/bench/jitter.h"
#include "tests/bench/usage.h"
#include "tests/system/onlooker.h"

#define NAMES "abcdefghi"
#define NODES 9
#define FPS 30
#define DRIFT_PPM 200
#define PARTS 10
/* Each frame has a colour that no other has within two seconds. */
#define COLORS 72
#define COLOR_MS 30
#define SAME_FRAME_NS NS_PER_S
/* Frames count from this long after the last node's first. */
#define SETTLE_NS NS_PER_S
/* The p99 of a few frames is noisy, so the second half may be this much over the first. */
#define GROWTH_NOISE 1.25

struct sighting {
	int64_t first_ns, last_ns;
	unsigned seen_by; /* a bit for each sender */
};

struct group {
	int sockets[NODES];
	struct sighting *frames;
	size_t count, room;
	struct sighting *latest[256]; /* by colour */
};

static struct group nodes, bare;
static pid_t bare_pids[NODES];

static void listen_to(struct group *group, int sender, int fd)
{
	group->sockets[sender] = fd;
	assert_int_equal(setsockopt(fd, SOL_SOCKET, SO_TIMESTAMPNS, &(int){ 1 }, sizeof(int)), 0);
}

static void note(struct group *group, int sender, uint8_t color, int64_t at_ns)
{
	struct sighting *frame = group->latest[color];

	if (!frame || llabs(at_ns - frame->first_ns) > SAME_FRAME_NS) {
		assert_true(group->count < group->room);
		frame = group->latest[color] = &group->frames[group->count++];
		*frame = (struct sighting){ at_ns, at_ns, 0 };
	}
	if (frame->seen_by & 1U << sender)
		return;
	frame->seen_by |= 1U << sender;
	frame->first_ns = MIN(frame->first_ns, at_ns);
	frame->last_ns = MAX(frame->last_ns, at_ns);
}

static bool receive(struct group *group, int sender)
{
	uint8_t packet[DDP_HEADER_SIZE + 3];
	_Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct timespec))];
	struct msghdr message = { .msg_iov = &(struct iovec){ packet, sizeof packet },
		.msg_iovlen = 1,
		.msg_control = control,
		.msg_controllen = sizeof control };
	struct timespec at;

	if (recvmsg(group->sockets[sender], &message, MSG_DONTWAIT) != sizeof packet)
		return false;

	const struct cmsghdr *stamp = CMSG_FIRSTHDR(&message);

	if (!stamp)
		fail_now("The kernel did not stamp a datagram.");
	memcpy(&at, CMSG_DATA(stamp), sizeof at);
	note(group, sender, packet[DDP_HEADER_SIZE], at.tv_sec * NS_PER_S + at.tv_nsec);
	return true;
}

static void collect(struct group *group)
{
	for (int sender = 0; sender < NODES; sender++)
		while (receive(group, sender))
			continue;
}

static int64_t calendar_ns(void)
{
	return clock_calendar_us() * NS_PER_US;
}

static _Noreturn void wake_and_send(int port, int64_t first_ns)
{
	struct sockaddr_in to = loopback_address(port);
	int fd = socket(AF_INET, SOCK_DGRAM, 0);

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	priority_raise(); /* as the nodes do */
	for (int64_t frame = 0;; frame++) {
		int64_t due_ns = first_ns + frame * NS_PER_S / FPS;
		uint8_t packet[DDP_HEADER_SIZE + 3] = { [DDP_HEADER_SIZE] = frame % COLORS };

		clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME,
			&(struct timespec){ due_ns / NS_PER_S, due_ns % NS_PER_S }, NULL);
		sendto(fd, packet, sizeof packet, 0, (struct sockaddr *)&to, sizeof to);
	}
}

static void start_bare(int64_t first_ns)
{
	for (int i = 0; i < NODES; i++) {
		int port;

		listen_to(&bare, i, loopback_socket(SOCK_DGRAM, &port));
		bare_pids[i] = fork();
		assert_true(bare_pids[i] >= 0);
		if (bare_pids[i] == 0)
			wake_and_send(port, first_ns);
	}
}

static int drift_ppm(int node)
{
	return node % 2 ? DRIFT_PPM : -DRIFT_PPM;
}

/* Returns once each has shown a frame. */
static void start_nodes(const char *address)
{
	const char *items = "", *library = getenv("CLOCK_DRIFT_LIBRARY");
	struct onlooker onlookers[NODES];

	if (!library)
		fail_now("Set CLOCK_DRIFT_LIBRARY, as scripts/bench does.");
	for (int i = 0; i < COLORS; i++)
		items = text_of("%s%s{'type':'color','color':'#%02x0000','duration_ms':%d}", items,
			i ? "," : "", 55 + 2 * i, COLOR_MS);
	call("PUT", "/playlists/p", text_of("{'items': [%s]}", items));
	put_pixel_wall("w", NAMES, text_of("'default_playlist': 'p', 'fps': %d", FPS));
	setenv("LD_PRELOAD", library, 1);
	for (int i = 0; i < NODES; i++) {
		const char *name = text_of("%c", NAMES[i]);

		setenv("CLOCK_AHEAD_S", text_of("%d", 3 * (i + 1)), 1);
		setenv("CLOCK_DRIFT_PPM", text_of("%d", drift_ppm(i)), 1);
		onlookers[i] = onlooker_launch(name, name, address);
		listen_to(&nodes, i, onlookers[i].socket);
	}
	unsetenv("LD_PRELOAD");
	for (int i = 0; i < NODES; i++)
		while (onlooker_next(onlookers[i]) == 0)
			continue;
}

static int compare_ms(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
		(*(const double *)a < *(const double *)b);
}

struct summary {
	size_t frames, missed;
	double median_ms, p99_ms;
};

/* A frame that some sender never showed has an endless spread. */
static struct summary summarise(const struct group *group, int64_t from_ns, int64_t length_ns)
{
	double *spreads_ms = xcalloc(group->count + 1, sizeof *spreads_ms);
	struct summary summary = { .median_ms = INFINITY, .p99_ms = INFINITY };

	for (size_t i = 0; i < group->count; i++) {
		const struct sighting *frame = &group->frames[i];
		bool whole = frame->seen_by == (1U << NODES) - 1;

		if (frame->first_ns < from_ns || frame->first_ns >= from_ns + length_ns)
			continue;
		summary.missed += !whole;
		spreads_ms[summary.frames++] =
			whole ? (double)(frame->last_ns - frame->first_ns) / NS_PER_MS : INFINITY;
	}
	if (summary.frames > 0) {
		qsort(spreads_ms, summary.frames, sizeof *spreads_ms, compare_ms);
		summary.median_ms = spreads_ms[summary.frames / 2];
		summary.p99_ms = spreads_ms[(summary.frames * 99 + 99) / 100 - 1];
	}
	free(spreads_ms);
	return summary;
}

static void print_span(const char *name, int64_t from_ns, int64_t length_ns)
{
	struct summary ours = summarise(&nodes, from_ns, length_ns);
	struct summary theirs = summarise(&bare, from_ns, length_ns);

	printf("%-12s %6zu %7zu %9.3f %8.3f %12.3f %9.3f\n", name, ours.frames, ours.missed,
		ours.median_ms, ours.p99_ms, theirs.median_ms, theirs.p99_ms);
}

/* Prints the table, and gives the instant at which the measured span began. */
static int64_t watch(const char *address, int seconds)
{
	struct group *groups[] = { &nodes, &bare };
	int64_t length_ns = seconds * NS_PER_S;

	for (size_t i = 0; i < ARRAY_LEN(groups); i++) {
		groups[i]->room = (size_t)(seconds + 60) * FPS * 2;
		groups[i]->frames = xcalloc(groups[i]->room, sizeof(struct sighting));
	}
	start_nodes(address);

	int64_t from_ns = calendar_ns() + SETTLE_NS;

	pause_s(0.5);
	collect(&nodes);
	assert_true(nodes.count > 0);
	start_bare(nodes.frames[nodes.count - 1].first_ns + NS_PER_S / FPS / 2);
	while (calendar_ns() < from_ns + length_ns + SAME_FRAME_NS) {
		pause_s(0.25);
		collect(&nodes);
		collect(&bare);
	}
	printf("Spread in ms  frames  missed    median      p99  bare median  bare p99\n");
	for (int part = 0; part < PARTS; part++)
		print_span(text_of("from %g s", (double)seconds * part / PARTS),
			from_ns + length_ns * part / PARTS, length_ns / PARTS);
	print_span("all", from_ns, length_ns);
	printf("Drift in ppm, as given and as found:");
	for (int i = 0; i < NODES; i++) {
		const json_t *node = call("GET", text_of("/nodes/%c", NAMES[i]), NULL);

		printf(" %+d/%+.0f", drift_ppm(i),
			-json_number_value(json_object_get(node, "clock_drift_ppm")));
	}
	printf("\n");
	return from_ns;
}

static void on_a_quiet_link(void **state)
{
	int seconds = setting_or("SPREAD_QUIET_SECONDS", 20);

	rig_start();

	int64_t from_ns = watch(rig.link, seconds);
	double ours_ms = summarise(&nodes, from_ns, seconds * NS_PER_S).p99_ms;
	double bare_ms = summarise(&bare, from_ns, seconds * NS_PER_S).p99_ms;

	assert_true(isfinite(bare_ms));
	printf("The nodes' p99 is %.2f times the bare processes'.\n", ours_ms / bare_ms);
	judge("p99, against twice theirs or 1 ms", ours_ms, fmax(2 * bare_ms, 1), " ms");
}

static void through_jitter(void **state)
{
	int seconds = setting_or("SPREAD_SECONDS", 30);
	int64_t fifth_ns = seconds * NS_PER_S / 5;

	rig_start();

	/* The first fifth has the clocks settling, which would hide growth. */
	int64_t from_ns = watch(jitter_start(2000, 8000), seconds);
	double early_ms = summarise(&nodes, from_ns + fifth_ns, fifth_ns).p99_ms;
	double last_ms = summarise(&nodes, from_ns + 4 * fifth_ns, fifth_ns).p99_ms;

	judge("p99 through 5 ± 3 ms", summarise(&nodes, from_ns, 5 * fifth_ns).p99_ms, 2, " ms");
	judge("Growth of p99 from the second fifth to the last",
		isfinite(early_ms) ? last_ms / early_ms : INFINITY, GROWTH_NOISE, "×");
}

static int teardown(void **state)
{
	for (int i = 0; i < NODES; i++) {
		if (bare_pids[i] <= 0)
			continue;
		kill(bare_pids[i], SIGKILL);
		waitpid(bare_pids[i], NULL, 0);
		close(bare.sockets[i]);
		bare_pids[i] = 0;
	}
	free(nodes.frames);
	free(bare.frames);
	nodes = bare = (struct group){ 0 };
	jitter_stop();
	return onlookers_teardown(state);
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(on_a_quiet_link);
	TEST(through_jitter);
	return tests_run();
}
