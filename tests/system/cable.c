#include "tests/system/cable.h"

#include <netinet/tcp.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/system/onlooker.h"

#define MAX_ENDS 128

static struct {
	pthread_t thread;
	atomic_bool laid;
	atomic_int wanted, state;
	int server_port;
	struct pollfd listener, ends[MAX_ENDS]; /* in pairs */
	size_t count;
} cable;

static void close_pair(size_t index)
{
	index &= ~(size_t)1;
	close(cable.ends[index].fd);
	close(cable.ends[index + 1].fd);
	cable.count -= 2;
	memmove(&cable.ends[index], &cable.ends[cable.count], 2 * sizeof(struct pollfd));
}

static void accept_pair(void)
{
	struct sockaddr_in server = loopback_address(cable.server_port);
	int near = accept4(cable.listener.fd, NULL, NULL, SOCK_CLOEXEC);
	int far = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), yes = 1;

	setsockopt(near, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
	setsockopt(far, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
	cable.ends[cable.count++] = (struct pollfd){ .fd = near, .events = POLLIN };
	cable.ends[cable.count++] = (struct pollfd){ .fd = far, .events = POLLIN };
	if (cable.state == CABLE_REFUSED ||
		connect(far, (struct sockaddr *)&server, sizeof server) != 0)
		close_pair(cable.count - 1);
}

static void relay(void)
{
	uint8_t data[65536];

	poll(cable.ends, cable.count, 2);
	for (size_t i = 0; i < cable.count; i++) {
		if (!cable.ends[i].revents)
			continue;

		ssize_t size = read(cable.ends[i].fd, data, sizeof data);

		if (size <= 0 || send(cable.ends[i ^ 1].fd, data, size, MSG_NOSIGNAL) != size) {
			close_pair(i);
			return;
		}
	}
	if (cable.count < MAX_ENDS && poll(&cable.listener, 1, 0) > 0)
		accept_pair();
}

static void close_all(void)
{
	while (cable.count > 0)
		close_pair(0);
}

static void *run(void *unused)
{
	while (cable.laid) {
		int wanted = cable.wanted;

		if (wanted == CABLE_REFUSED)
			close_all();
		cable.state = wanted;
		if (wanted == CABLE_SILENT)
			usleep(2000);
		else
			relay();
	}
	close_all();
	return NULL;
}

const char *cable_lay(void)
{
	int port;

	cable.listener =
		(struct pollfd){ .fd = loopback_socket(SOCK_STREAM, &port), .events = POLLIN };
	assert_int_equal(listen(cable.listener.fd, MAX_ENDS), 0);
	cable.server_port = (int)strtol(strrchr(rig.link, ':') + 1, NULL, 10);
	cable.wanted = CABLE_WHOLE;
	cable.laid = true;
	cable.thread = xthread("cable", run, NULL);
	return text_of("tcp://127.0.0.1:%d", port);
}

void cable_set(enum cable_state state)
{
	cable.wanted = state;
	AWAIT(cable.state == (int)state);
}

void cable_remove(void)
{
	if (!atomic_exchange(&cable.laid, false))
		return;
	pthread_join(cable.thread, NULL);
	close(cable.listener.fd);
}
