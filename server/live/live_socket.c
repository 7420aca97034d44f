#include "server/live/live_socket.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

/* More than any datagram, or any message on a stream. */
#define PACKET_ROOM (65536 + 64)
/* So that one busy socket leaves the others their turn. */
#define DATAGRAMS_A_TURN 64
/* A frame's packets come in one burst. The kernel caps this at net.core.rmem_max. */
#define RECEIVE_BUFFER_SIZE (4 << 20)

struct caller {
	int socket;
	struct arrival last;
	size_t size;
	uint8_t bytes[PACKET_ROOM];
};

union place {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

static union place place_of(const struct endpoint *endpoint)
{
	union place place = { .v6 = { .sin6_family = AF_INET6,
				      .sin6_port = htons(endpoint->port) } };

	if (IN6_IS_ADDR_V4MAPPED(&endpoint->host)) {
		place.v4.sin_family = AF_INET;
		place.v4.sin_addr.s_addr = endpoint->host.s6_addr32[3];
	} else {
		place.v6.sin6_addr = endpoint->host;
	}
	return place;
}

static struct endpoint endpoint_of(const union place *place)
{
	if (place->any.sa_family == AF_INET6)
		return (struct endpoint){ place->v6.sin6_addr, ntohs(place->v6.sin6_port) };
	return (struct endpoint){
		.host.s6_addr32 = { 0, 0, htonl(0xffff), place->v4.sin_addr.s_addr },
		.port = ntohs(place->v4.sin_port),
	};
}

static const struct protocol *protocol_of(const struct live_socket *live_socket)
{
	return protocols[live_socket->founder->protocol];
}

struct live_socket *live_socket_create(const struct input *input, int poller)
{
	struct live_socket live_socket = { .founder = input, .poller = poller, .socket = -1 };

	resource_hold(&input->resource);
	return xmemdup(&live_socket, sizeof live_socket);
}

void live_socket_destroy(struct live_socket *live_socket)
{
	live_socket_close(live_socket);
	resource_release(&live_socket->founder->resource);
	free(live_socket);
}

bool live_socket_suits(const struct live_socket *live_socket, const struct input *input)
{
	const struct input *founder = live_socket->founder;

	return founder->protocol == input->protocol &&
		endpoint_equal(&founder->listen, &input->listen) &&
		((protocol_of(live_socket)->addressed && input->listen.port) ||
			strcmp(founder->resource.name, input->resource.name) == 0);
}

bool live_socket_has_port(const struct live_socket *live_socket, const struct input *input)
{
	return live_socket->socket >= 0 && live_socket->bound.port == input->listen.port &&
		protocol_of(live_socket)->socket_type == protocols[input->protocol]->socket_type;
}

static bool watch(const struct live_socket *live_socket, int fd)
{
	return epoll_ctl(live_socket->poller, EPOLL_CTL_ADD, fd,
		       &(struct epoll_event){ .events = EPOLLIN, .data.fd = fd }) == 0;
}

/* A child that is being spawned may hold a copy, which close() alone would leave in the set. */
static void discard(const struct live_socket *live_socket, int fd)
{
	epoll_ctl(live_socket->poller, EPOLL_CTL_DEL, fd, NULL);
	close(fd);
}

static void set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof value);
}

static bool refuse(const struct input *input, int cause, struct error *err)
{
	char address[ADDRESS_SIZE];

	return error_set_at(err, cause == EADDRINUSE ? ERROR_CONFLICT : ERROR_INVALID, "/listen",
		"listen is \"%s\", which cannot be opened: %s. %s",
		endpoint_format(&input->listen, address), strerror(cause),
		cause == EADDRINUSE ? "Stop the program that has the port, or choose another."
				    : "Use an address of this machine, and a port above 1023.");
}

bool live_socket_open(struct live_socket *live_socket, struct error *err)
{
	if (live_socket->socket >= 0)
		return true;

	union place place = place_of(&live_socket->founder->listen);
	socklen_t size = sizeof place;
	int type = protocol_of(live_socket)->socket_type;
	int fd = socket(place.any.sa_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return refuse(live_socket->founder, errno, err);
	/* With datagrams, reuse would let two programs have the port and one get the packets. */
	if (type == SOCK_STREAM)
		set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	else
		set_option(fd, SOL_SOCKET, SO_RCVBUF, RECEIVE_BUFFER_SIZE);
	if (bind(fd, &place.any, size) != 0 || getsockname(fd, &place.any, &size) != 0 ||
		(type == SOCK_STREAM && listen(fd, LIVE_SOCKET_MAX_CALLERS) != 0) ||
		!watch(live_socket, fd)) {
		refuse(live_socket->founder, errno, err);
		close(fd);
		return false;
	}
	live_socket->socket = fd;
	live_socket->bound = endpoint_of(&place);
	return true;
}

static void hang_up(struct live_socket *live_socket, struct caller **caller)
{
	if (*caller)
		discard(live_socket, (*caller)->socket);
	free(*caller);
	*caller = NULL;
}

void live_socket_close(struct live_socket *live_socket)
{
	for (size_t i = 0; i < LIVE_SOCKET_MAX_CALLERS; i++)
		hang_up(live_socket, &live_socket->callers[i]);
	if (live_socket->socket >= 0)
		discard(live_socket, live_socket->socket);
	live_socket->socket = -1;
}

static void deliver(
	struct live_socket *live_socket, struct packet packet, const struct arrival *arrival)
{
	for (size_t i = 0; i < live_socket->receiver_count; i++)
		receiver_take(live_socket->receivers[i], &packet, arrival);
}

static void read_datagrams(struct live_socket *live_socket)
{
	uint8_t bytes[PACKET_ROOM];

	for (int i = 0; i < DATAGRAMS_A_TURN; i++) {
		union place from = { 0 };
		socklen_t from_size = sizeof from;
		ssize_t size = recvfrom(
			live_socket->socket, bytes, sizeof bytes, 0, &from.any, &from_size);

		if (size < 0)
			return;
		deliver(live_socket, protocol_of(live_socket)->parse((struct bytes){ bytes, size }),
			&(struct arrival){ endpoint_of(&from), clock_monotonic_ns() });
	}
}

/* A free place, or else the quietest caller's: a sender that lost power never says goodbye. */
static struct caller **make_room(struct live_socket *live_socket)
{
	struct caller **place = live_socket->callers;

	for (size_t i = 1; *place && i < LIVE_SOCKET_MAX_CALLERS; i++)
		if (!live_socket->callers[i] ||
			live_socket->callers[i]->last.at_ns < (*place)->last.at_ns)
			place = &live_socket->callers[i];
	hang_up(live_socket, place);
	return place;
}

static void answer(struct live_socket *live_socket)
{
	union place from = { 0 };
	socklen_t from_size = sizeof from;
	int fd = accept4(live_socket->socket, &from.any, &from_size, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct arrival arrival = { endpoint_of(&from), clock_monotonic_ns() };
	bool admitted = false;

	if (fd < 0)
		return;
	for (size_t i = 0; i < live_socket->receiver_count; i++)
		admitted |= receiver_admit(live_socket->receivers[i], &arrival.from.host);
	if (!admitted || !watch(live_socket, fd)) {
		close(fd);
		return;
	}

	struct caller *caller = *make_room(live_socket) = xcalloc(1, sizeof *caller);

	caller->socket = fd;
	caller->last = arrival;
}

/* False once the caller has gone. */
static bool read_stream(struct live_socket *live_socket, struct caller *caller)
{
	ssize_t size =
		read(caller->socket, caller->bytes + caller->size, PACKET_ROOM - caller->size);

	if (size < 0 && errno == EAGAIN)
		return true;
	caller->last.at_ns = clock_monotonic_ns();
	if (size <= 0) {
		if (caller->size)
			deliver(live_socket,
				packet_malformed("Its connection closed in the middle of it."),
				&caller->last);
		return false;
	}

	struct bytes rest = { caller->bytes, caller->size + size };
	struct packet packet;

	while ((packet = protocol_of(live_socket)->parse(rest)).kind != PACKET_PARTIAL) {
		deliver(live_socket, packet, &caller->last);
		rest = (struct bytes){ rest.data + packet.size, rest.size - packet.size };
	}
	memmove(caller->bytes, rest.data, rest.size);
	caller->size = rest.size;
	return true;
}

void live_socket_serve(struct live_socket *live_socket, int fd)
{
	if (fd == live_socket->socket && protocol_of(live_socket)->socket_type == SOCK_DGRAM)
		read_datagrams(live_socket);
	else if (fd == live_socket->socket)
		answer(live_socket);
	for (size_t i = 0; i < LIVE_SOCKET_MAX_CALLERS; i++)
		if (live_socket->callers[i] && live_socket->callers[i]->socket == fd &&
			!read_stream(live_socket, live_socket->callers[i]))
			hang_up(live_socket, &live_socket->callers[i]);
}
