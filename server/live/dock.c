#include "server/live/dock.h"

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

static const struct protocol *protocol_of(const struct dock *dock)
{
	return protocols[dock->founder->protocol];
}

struct dock *dock_create(const struct input *input, int poller)
{
	struct dock dock = { .founder = input, .poller = poller, .socket = -1 };

	resource_hold(&input->resource);
	return xmemdup(&dock, sizeof dock);
}

void dock_destroy(struct dock *dock)
{
	dock_close(dock);
	resource_release(&dock->founder->resource);
	free(dock);
}

bool dock_suits(const struct dock *dock, const struct input *input)
{
	const struct input *founder = dock->founder;

	return founder->protocol == input->protocol &&
		endpoint_equal(&founder->listen, &input->listen) &&
		((protocol_of(dock)->addressed && input->listen.port) ||
			strcmp(founder->resource.name, input->resource.name) == 0);
}

bool dock_has_port(const struct dock *dock, const struct input *input)
{
	return dock->socket >= 0 && dock->bound.port == input->listen.port &&
		protocol_of(dock)->socket_type == protocols[input->protocol]->socket_type;
}

static bool watch(const struct dock *dock, int fd)
{
	return epoll_ctl(dock->poller, EPOLL_CTL_ADD, fd,
		       &(struct epoll_event){ .events = EPOLLIN, .data.fd = fd }) == 0;
}

/* A child that is being spawned may hold a copy, which close() alone would leave in the set. */
static void discard(const struct dock *dock, int fd)
{
	epoll_ctl(dock->poller, EPOLL_CTL_DEL, fd, NULL);
	close(fd);
}

static void set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof value);
}

static bool refuse(const struct input *input, int cause, struct error *err)
{
	char address[ADDRESS_SIZE];

	return error_set(err, cause == EADDRINUSE ? ERROR_CONFLICT : ERROR_INVALID,
		"listen is \"%s\", which cannot be opened: %s. %s",
		endpoint_format(&input->listen, address), strerror(cause),
		cause == EADDRINUSE ? "Stop the program that has the port, or choose another."
				    : "Use an address of this machine, and a port above 1023.");
}

bool dock_open(struct dock *dock, struct error *err)
{
	if (dock->socket >= 0)
		return true;

	union place place = place_of(&dock->founder->listen);
	socklen_t size = sizeof place;
	int type = protocol_of(dock)->socket_type;
	int fd = socket(place.any.sa_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return refuse(dock->founder, errno, err);
	/* With datagrams, reuse would let two programs have the port and one get the packets. */
	if (type == SOCK_STREAM)
		set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	else
		set_option(fd, SOL_SOCKET, SO_RCVBUF, RECEIVE_BUFFER_SIZE);
	if (bind(fd, &place.any, size) != 0 || getsockname(fd, &place.any, &size) != 0 ||
		(type == SOCK_STREAM && listen(fd, DOCK_MAX_CALLERS) != 0) || !watch(dock, fd)) {
		refuse(dock->founder, errno, err);
		close(fd);
		return false;
	}
	dock->socket = fd;
	dock->bound = endpoint_of(&place);
	return true;
}

static void hang_up(struct dock *dock, struct caller **caller)
{
	if (*caller)
		discard(dock, (*caller)->socket);
	free(*caller);
	*caller = NULL;
}

void dock_close(struct dock *dock)
{
	for (size_t i = 0; i < DOCK_MAX_CALLERS; i++)
		hang_up(dock, &dock->callers[i]);
	if (dock->socket >= 0)
		discard(dock, dock->socket);
	dock->socket = -1;
}

static void deliver(struct dock *dock, struct packet packet, const struct arrival *arrival)
{
	for (size_t i = 0; i < dock->receiver_count; i++)
		receiver_take(dock->receivers[i], &packet, arrival);
}

static void read_datagrams(struct dock *dock)
{
	uint8_t bytes[PACKET_ROOM];

	for (int i = 0; i < DATAGRAMS_A_TURN; i++) {
		union place from = { 0 };
		socklen_t from_size = sizeof from;
		ssize_t size =
			recvfrom(dock->socket, bytes, sizeof bytes, 0, &from.any, &from_size);

		if (size < 0)
			return;
		deliver(dock, protocol_of(dock)->parse((struct bytes){ bytes, size }),
			&(struct arrival){ endpoint_of(&from), clock_monotonic_ns() });
	}
}

/* A free place, or else the quietest caller's: a sender that lost power never says goodbye. */
static struct caller **make_room(struct dock *dock)
{
	struct caller **place = dock->callers;

	for (size_t i = 1; *place && i < DOCK_MAX_CALLERS; i++)
		if (!dock->callers[i] || dock->callers[i]->last.at_ns < (*place)->last.at_ns)
			place = &dock->callers[i];
	hang_up(dock, place);
	return place;
}

static void answer(struct dock *dock)
{
	union place from = { 0 };
	socklen_t from_size = sizeof from;
	int fd = accept4(dock->socket, &from.any, &from_size, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct arrival arrival = { endpoint_of(&from), clock_monotonic_ns() };
	bool admitted = false;

	if (fd < 0)
		return;
	for (size_t i = 0; i < dock->receiver_count; i++)
		admitted |= receiver_admit(dock->receivers[i], &arrival.from.host);
	if (!admitted || !watch(dock, fd)) {
		close(fd);
		return;
	}

	struct caller *caller = *make_room(dock) = xcalloc(1, sizeof *caller);

	caller->socket = fd;
	caller->last = arrival;
}

/* False once the caller has gone. */
static bool read_stream(struct dock *dock, struct caller *caller)
{
	ssize_t size =
		read(caller->socket, caller->bytes + caller->size, PACKET_ROOM - caller->size);

	if (size < 0 && errno == EAGAIN)
		return true;
	caller->last.at_ns = clock_monotonic_ns();
	if (size <= 0) {
		if (caller->size)
			deliver(dock,
				packet_malformed("Its connection closed in the middle of it."),
				&caller->last);
		return false;
	}

	struct bytes rest = { caller->bytes, caller->size + size };
	struct packet packet;

	while ((packet = protocol_of(dock)->parse(rest)).kind != PACKET_PARTIAL) {
		deliver(dock, packet, &caller->last);
		rest = (struct bytes){ rest.data + packet.size, rest.size - packet.size };
	}
	memmove(caller->bytes, rest.data, rest.size);
	caller->size = rest.size;
	return true;
}

void dock_serve(struct dock *dock, int fd)
{
	if (fd == dock->socket && protocol_of(dock)->socket_type == SOCK_DGRAM)
		read_datagrams(dock);
	else if (fd == dock->socket)
		answer(dock);
	for (size_t i = 0; i < DOCK_MAX_CALLERS; i++)
		if (dock->callers[i] && dock->callers[i]->socket == fd &&
			!read_stream(dock, dock->callers[i]))
			hang_up(dock, &dock->callers[i]);
}
