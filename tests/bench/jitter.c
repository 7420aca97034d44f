#include "tests/bench/jitter.h"

#include <netinet/tcp.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/system/onlooker.h"

#define MAX_ENDS 128
#define MAX_HELD 1024
#define IDLE_NS (100 * NS_PER_MS)

struct chunk {
	int64_t due_ns;
	size_t size;
	uint8_t data[2048];
};

/* What was read from one end, on its way to the other. */
struct lane {
	struct chunk *held[MAX_HELD]; /* a ring */
	size_t taken, given;
};

static struct {
	pthread_t thread;
	atomic_bool running;
	int least_us, most_us;
	uint64_t seed;
	struct sockaddr_in server;
	struct pollfd ends[MAX_ENDS + 1]; /* in pairs, and then the listener */
	struct lane lanes[MAX_ENDS];
	size_t count;
} proxy;

static void hang_up(size_t end)
{
	const size_t pair[] = { end, end ^ 1 };

	for (size_t i = 0; i < ARRAY_LEN(pair); i++) {
		struct lane *lane = &proxy.lanes[pair[i]];

		if (proxy.ends[pair[i]].fd >= 0)
			close(proxy.ends[pair[i]].fd);
		proxy.ends[pair[i]] = (struct pollfd){ .fd = -1 };
		while (lane->given < lane->taken)
			free(lane->held[lane->given++ % MAX_HELD]);
	}
}

static void add_end(int fd)
{
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	proxy.ends[proxy.count++] = (struct pollfd){ .fd = fd, .events = POLLIN };
}

static void answer(void)
{
	struct pollfd listener = proxy.ends[proxy.count];
	int far = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

	add_end(accept4(listener.fd, NULL, NULL, SOCK_CLOEXEC));
	add_end(far);
	proxy.ends[proxy.count] = listener;
	if (far < 0 || connect(far, (struct sockaddr *)&proxy.server, sizeof proxy.server) != 0)
		hang_up(proxy.count - 1);
}

static void take(size_t end)
{
	struct lane *lane = &proxy.lanes[end];
	struct chunk *chunk = xcalloc(1, sizeof *chunk);
	ssize_t size = read(proxy.ends[end].fd, chunk->data, sizeof chunk->data);

	if (size <= 0 || lane->taken - lane->given == MAX_HELD) {
		free(chunk);
		hang_up(end);
		return;
	}
	chunk->size = size;
	chunk->due_ns = clock_monotonic_ns() +
		seeded_between(&proxy.seed, proxy.least_us, proxy.most_us) * NS_PER_US;
	lane->held[lane->taken++ % MAX_HELD] = chunk;
}

/* Passes on what is due, and gives the time until more is. */
static int64_t give(size_t end)
{
	for (struct lane *lane = &proxy.lanes[end]; lane->given < lane->taken; lane->given++) {
		struct chunk *chunk = lane->held[lane->given % MAX_HELD];
		int64_t left_ns = chunk->due_ns - clock_monotonic_ns();

		if (left_ns > 0)
			return left_ns;
		send(proxy.ends[end ^ 1].fd, chunk->data, chunk->size, MSG_NOSIGNAL);
		free(chunk);
	}
	return IDLE_NS;
}

static void *relay_late(void *unused)
{
	while (proxy.running) {
		int64_t wait_ns = IDLE_NS;

		for (size_t end = 0; end < proxy.count; end++) {
			int64_t left_ns = give(end);

			wait_ns = MIN(wait_ns, left_ns);
		}
		if (ppoll(proxy.ends, MIN(proxy.count + 1, MAX_ENDS),
			    &(struct timespec){ .tv_nsec = wait_ns }, NULL) <= 0)
			continue;
		for (size_t end = 0; end < proxy.count; end++)
			if (proxy.ends[end].revents)
				take(end);
		if (proxy.count < MAX_ENDS && proxy.ends[proxy.count].revents)
			answer();
	}
	return NULL;
}

const char *jitter_start(int least_us, int most_us)
{
	int port, listener = loopback_socket(SOCK_STREAM, &port);

	assert_int_equal(listen(listener, MAX_ENDS), 0);
	proxy.ends[0] = (struct pollfd){ .fd = listener, .events = POLLIN };
	proxy.server = loopback_address((int)strtol(strrchr(rig.link, ':') + 1, NULL, 10));
	proxy.least_us = least_us;
	proxy.most_us = most_us;
	proxy.seed = 1;
	proxy.running = true;
	proxy.thread = xthread("jitter", relay_late, NULL);
	return text_of("tcp://127.0.0.1:%d", port);
}

void jitter_stop(void)
{
	if (!atomic_exchange(&proxy.running, false))
		return;
	pthread_join(proxy.thread, NULL);
	close(proxy.ends[proxy.count].fd);
	for (; proxy.count > 0; proxy.count -= 2)
		hang_up(proxy.count - 1);
}
