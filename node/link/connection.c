#include "node/link/connection.h"

#include <ctype.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zmq.h>

#include "proto/base/log.h"

#define SCHEME "tcp://"
#define ROUTING_ID_SIZE 16
/* A server that stops in mid-handshake looks like a wrong key, but only once. */
#define FAILURES_TO_BLAME_KEY 3
#define HANDSHAKE_FAILED \
	(ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL | ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | \
		ZMQ_EVENT_HANDSHAKE_FAILED_AUTH)
#define WATCHED_EVENTS \
	(ZMQ_EVENT_CONNECTED | ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_DISCONNECTED | \
		HANDSHAKE_FAILED)

enum complaint {
	COMPLAINT_NONE,
	COMPLAINT_UNREACHABLE,
	COMPLAINT_WRONG_KEY,
};

struct connection {
	const char *address;
	const struct key_pair *keys;
	const struct join_key *join;
	int stop_fd;

	void *context, *socket, *monitor;
	zmq_msg_t received;
	unsigned sockets_made;
	bool ipv6, family_is_settled;
	bool up;
	int failed_handshakes; /* on this socket, since the last good one */
	enum complaint complaint;
	bool reported_damage;
};

static bool is_host(const char *host, size_t length)
{
	bool bracketed = length > 2 && host[0] == '[' && host[length - 1] == ']';

	for (size_t i = bracketed; i < length - bracketed; i++)
		if (!isalnum((unsigned char)host[i]) && !(i > 0 && strchr(".-_", host[i])) &&
			!(bracketed && strchr(":%", host[i])))
			return false;
	return length > 0;
}

bool connection_check_address(const char *address, struct error *err)
{
	const char *colon = strrchr(address, ':');
	size_t start = strlen(SCHEME);
	int64_t port;

	if (strncmp(address, SCHEME, start) == 0 && colon > address + start &&
		is_host(address + start, colon - address - start) &&
		isdigit((unsigned char)colon[1]) && text_to_int(colon + 1, &port) && port >= 1 &&
		port <= UINT16_MAX)
		return true;
	return error_set(err, ERROR_INVALID,
		"--server is \"%.200s\". Write tcp://HOST:PORT, as in tcp://192.168.1.10:5570, "
		"tcp://wall.local:5570 or tcp://[fd00::10]:5570.",
		address);
}

static bool set_number(void *socket, int option, int value)
{
	return zmq_setsockopt(socket, option, &value, sizeof value) == 0;
}

static bool set_options(const struct connection *connection)
{
	void *socket = connection->socket;
	const struct key_pair *keys = connection->keys;
	int64_t size_max = LINK_MESSAGE_MAX;
	uint8_t id[ROUTING_ID_SIZE];

	/* Whoever knows the id could take our tiles. Ids that start with 0 are ZeroMQ's own. */
	randombytes_buf(id, sizeof id);
	id[0] = 1 + randombytes_uniform(255);
	return set_number(socket, ZMQ_LINGER, 0) && set_number(socket, ZMQ_IMMEDIATE, 1) &&
		set_number(socket, ZMQ_IPV6, connection->ipv6) &&
		set_number(socket, ZMQ_SNDHWM, 64) && set_number(socket, ZMQ_RCVHWM, 64) &&
		zmq_setsockopt(socket, ZMQ_MAXMSGSIZE, &size_max, sizeof size_max) == 0 &&
		zmq_setsockopt(socket, ZMQ_ROUTING_ID, id, sizeof id) == 0 &&
		zmq_setsockopt(
			socket, ZMQ_CURVE_SERVERKEY, connection->join->server_key, KEY_SIZE) == 0 &&
		zmq_setsockopt(socket, ZMQ_CURVE_PUBLICKEY, keys->public_key, KEY_SIZE) == 0 &&
		zmq_setsockopt(socket, ZMQ_CURVE_SECRETKEY, keys->secret_key, KEY_SIZE) == 0;
}

static bool open_socket(struct connection *connection, struct error *err)
{
	char events[32];

	snprintf(events, sizeof events, "inproc://events-%u", connection->sockets_made++);
	connection->up = false;
	connection->failed_handshakes = 0;
	connection->socket = zmq_socket(connection->context, ZMQ_DEALER);
	connection->monitor = zmq_socket(connection->context, ZMQ_PAIR);
	if (connection->socket && connection->monitor && set_options(connection) &&
		zmq_socket_monitor(connection->socket, events, WATCHED_EVENTS) == 0 &&
		zmq_connect(connection->monitor, events) == 0 &&
		zmq_connect(connection->socket, connection->address) == 0)
		return true;
	return error_set(err, ERROR_SYSTEM, "Cannot make a socket for the server at %s: %s.",
		connection->address, zmq_strerror(zmq_errno()));
}

static void close_socket(struct connection *connection)
{
	if (connection->socket) {
		/* Events with nobody to read them would block ZeroMQ's own thread. */
		zmq_socket_monitor(connection->socket, NULL, 0);
		zmq_close(connection->socket);
	}
	if (connection->monitor)
		zmq_close(connection->monitor);
}

struct connection *connection_open(const char *address, const struct key_pair *keys,
	const struct join_key *join, int stop_fd, struct error *err)
{
	struct connection *connection = xcalloc(1, sizeof *connection);
	const char *host = address + strlen(SCHEME);

	*connection = (struct connection){
		.address = address,
		.keys = keys,
		.join = join,
		.stop_fd = stop_fd,
		.context = zmq_ctx_new(),
		.ipv6 = *host == '[',
		.family_is_settled = *host == '[' || host[strspn(host, "0123456789.")] == ':',
	};
	zmq_msg_init(&connection->received);
	if (open_socket(connection, err))
		return connection;
	connection_close(connection);
	return NULL;
}

void connection_close(struct connection *connection)
{
	zmq_msg_close(&connection->received);
	close_socket(connection);
	zmq_ctx_term(connection->context);
	free(connection);
}

static void complain(struct connection *connection, enum complaint complaint)
{
	if (connection->complaint == complaint)
		return;
	connection->complaint = complaint;
	if (complaint == COMPLAINT_WRONG_KEY)
		log_error(
			"The encrypted handshake with %s fails: the join key is from another "
			"server, or that is not the server's --link port. Copy join.key from this "
			"server's data directory and restart the node.",
			connection->address);
	else
		log_warn("The server at %s does not answer; still trying. Check that it is "
			 "running, and that its --link address can be reached from here.",
			connection->address);
}

bool connection_renew(struct connection *connection, struct error *err)
{
	if (connection->failed_handshakes == 0)
		complain(connection, COMPLAINT_UNREACHABLE);
	/* ZeroMQ tries one address of a name, and prefers IPv6 if allowed. So take turns. */
	if (!connection->family_is_settled)
		connection->ipv6 = !connection->ipv6;
	close_socket(connection);
	return open_socket(connection, err);
}

static enum connection_event take_event(struct connection *connection)
{
	uint16_t event = 0;
	char address;

	/* The first frame starts with the event's number, and the second is the peer's address. */
	if (zmq_recv(connection->monitor, &event, sizeof event, ZMQ_DONTWAIT) < 0)
		return CONNECTION_IDLE;
	zmq_recv(connection->monitor, &address, sizeof address, ZMQ_DONTWAIT);

	if (event == ZMQ_EVENT_CONNECTED)
		connection->family_is_settled = true;
	if (event & HANDSHAKE_FAILED &&
		(++connection->failed_handshakes >= FAILURES_TO_BLAME_KEY ||
			event != ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL))
		complain(connection, COMPLAINT_WRONG_KEY);
	if (event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED) {
		connection->up = true;
		connection->failed_handshakes = 0;
		return CONNECTION_UP;
	}
	if (event == ZMQ_EVENT_DISCONNECTED && connection->up) {
		connection->up = false;
		return CONNECTION_DOWN;
	}
	return CONNECTION_IDLE;
}

static enum connection_event take_message(struct connection *connection, struct message *message)
{
	zmq_msg_t *frame = &connection->received;
	struct error err;

	if (zmq_msg_recv(frame, connection->socket, ZMQ_DONTWAIT) < 0)
		return CONNECTION_IDLE;
	connection->complaint = COMPLAINT_NONE;
	if (message_decode(
		    message, (struct bytes){ zmq_msg_data(frame), zmq_msg_size(frame) }, &err))
		return CONNECTION_MESSAGE;
	if (!connection->reported_damage)
		log_warn("%s Such messages from the server are ignored.", err.message);
	connection->reported_damage = true;
	return CONNECTION_IDLE;
}

enum connection_event connection_wait(
	struct connection *connection, int64_t deadline_ns, bool to_write, struct message *message)
{
	int64_t wait_ns = deadline_ns - clock_monotonic_ns();
	zmq_pollitem_t items[] = {
		{ .fd = connection->stop_fd, .events = ZMQ_POLLIN },
		{ .socket = connection->monitor, .events = ZMQ_POLLIN },
		{ .socket = connection->socket,
			.events = ZMQ_POLLIN | (to_write ? ZMQ_POLLOUT : 0) },
	};

	if (zmq_poll(items, ARRAY_LEN(items), (MAX(wait_ns, 0) + NS_PER_MS - 1) / NS_PER_MS) <= 0)
		return CONNECTION_IDLE;
	if (items[0].revents)
		return CONNECTION_STOPPED;
	if (items[1].revents)
		return take_event(connection);
	if (items[2].revents & ZMQ_POLLIN)
		return take_message(connection, message);
	return CONNECTION_WRITABLE;
}

bool connection_send(struct connection *connection, const struct message *message)
{
	return message_send(message, connection->socket) > 0;
}
