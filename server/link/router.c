#include "server/link/router.h"

#include <errno.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>
#include <zmq.h>

/* The frames of a request in the ZeroMQ Authentication Protocol (ZeroMQ RFC 27). */
enum {
	ZAP_VERSION,
	ZAP_REQUEST_ID,
	ZAP_CLIENT_KEY = 6,
	ZAP_FRAMES
};

struct router {
	void *context, *socket, *zap;
	int wake_fd;
	zmq_msg_t frames[2]; /* of the message last received: its connection, and its body */
	char endpoint[256];
	uint8_t public_key[KEY_SIZE];
	bool unbound;
};

static void set_option(void *socket, int option, int value)
{
	zmq_setsockopt(socket, option, &value, sizeof value);
}

static void configure(void *socket, const char *endpoint, const struct key_pair *keys)
{
	int64_t largest = LINK_MESSAGE_MAX;

	set_option(socket, ZMQ_LINGER, 0);
	set_option(socket, ZMQ_ROUTER_MANDATORY, 1);
	set_option(socket, ZMQ_ROUTER_HANDOVER, 1);
	set_option(socket, ZMQ_IPV6, strchr(endpoint, '[') != NULL);
	set_option(socket, ZMQ_BACKLOG, 1024);
	/* A node that loses power never closes its connection. */
	set_option(socket, ZMQ_TCP_KEEPALIVE, 1);
	set_option(socket, ZMQ_TCP_KEEPALIVE_IDLE, 30);
	set_option(socket, ZMQ_TCP_KEEPALIVE_INTVL, 5);
	set_option(socket, ZMQ_CURVE_SERVER, 1);
	zmq_setsockopt(socket, ZMQ_CURVE_SECRETKEY, keys->secret_key, KEY_SIZE);
	zmq_setsockopt(socket, ZMQ_MAXMSGSIZE, &largest, sizeof largest);
}

/* ZeroMQ itself would take port 99999 as 34463. */
static bool has_port(const char *endpoint)
{
	int64_t port;

	return strncmp(endpoint, "tcp://", 6) == 0 &&
		text_to_int(strrchr(endpoint, ':') + 1, &port) && port >= 0 && port <= UINT16_MAX;
}

static bool bind_to(struct router *router, const char *endpoint, struct error *err)
{
	size_t size = sizeof router->endpoint;

	if (!has_port(endpoint))
		return error_set(err, ERROR_INVALID,
			"--link is \"%s\". Write it as tcp://ADDRESS:PORT, with a port up to "
			"65535.",
			endpoint);
	if (zmq_bind(router->socket, endpoint) != 0)
		return error_set(err, ERROR_UNAVAILABLE, "Cannot listen for nodes on %s: %s. %s",
			endpoint, zmq_strerror(errno),
			errno == EADDRINUSE
				? "Stop the program that has the port, or give --link another."
				: "Give --link an IP address of this machine, such as "
				  "tcp://0.0.0.0:5570.");
	zmq_getsockopt(router->socket, ZMQ_LAST_ENDPOINT, router->endpoint, &size);
	return true;
}

struct router *router_create(const char *endpoint, const struct key_pair *keys, struct error *err)
{
	struct router *router = xcalloc(1, sizeof *router);

	router->wake_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	router->context = zmq_ctx_new();
	router->zap = zmq_socket(router->context, ZMQ_REP);
	router->socket = zmq_socket(router->context, ZMQ_ROUTER);
	for (size_t i = 0; i < ARRAY_LEN(router->frames); i++)
		zmq_msg_init(&router->frames[i]);
	set_option(router->zap, ZMQ_LINGER, 0);
	configure(router->socket, endpoint, keys);
	memcpy(router->public_key, keys->public_key, KEY_SIZE);

	if (router->wake_fd < 0 || !router->socket ||
		zmq_bind(router->zap, "inproc://zeromq.zap.01") != 0)
		error_format(err, ERROR_SYSTEM, "ZeroMQ cannot start: %s.", zmq_strerror(errno));
	else if (bind_to(router, endpoint, err))
		return router;
	router_destroy(router);
	return NULL;
}

void router_destroy(struct router *router)
{
	if (!router)
		return;
	for (size_t i = 0; i < ARRAY_LEN(router->frames); i++)
		zmq_msg_close(&router->frames[i]);
	zmq_close(router->socket);
	zmq_close(router->zap);
	zmq_ctx_term(router->context);
	close(router->wake_fd);
	free(router);
}

/* A listener keeps the key that it was bound with, and frees its port a moment after unbinding. */
void router_use_keys(struct router *router, const struct key_pair *keys)
{
	if (memcmp(router->public_key, keys->public_key, KEY_SIZE) != 0) {
		memcpy(router->public_key, keys->public_key, KEY_SIZE);
		zmq_unbind(router->socket, router->endpoint);
		zmq_setsockopt(router->socket, ZMQ_CURVE_SECRETKEY, keys->secret_key, KEY_SIZE);
		router->unbound = true;
	}
	if (router->unbound)
		router->unbound = zmq_bind(router->socket, router->endpoint) != 0;
}

const char *router_endpoint(const struct router *router)
{
	return router->endpoint;
}

/* Returns how many frames the message had. Those beyond `room` overwrite the last. */
static size_t receive_frames(void *socket, zmq_msg_t *frames, size_t room)
{
	for (size_t count = 0;;) {
		zmq_msg_t *frame = &frames[MIN(count, room - 1)];

		if (zmq_msg_recv(frame, socket, ZMQ_DONTWAIT) < 0)
			return count;
		count++;
		if (!zmq_msg_more(frame))
			return count;
	}
}

/* Any key may connect; naming it as the user lets each message be traced to its key. */
static void answer_handshake(struct router *router)
{
	zmq_msg_t request[ZAP_FRAMES];
	char user[2 * KEY_SIZE + 1] = "";

	for (size_t i = 0; i < ZAP_FRAMES; i++)
		zmq_msg_init(&request[i]);
	if (receive_frames(router->zap, request, ZAP_FRAMES) > 0) {
		if (zmq_msg_size(&request[ZAP_CLIENT_KEY]) == KEY_SIZE)
			sodium_bin2hex(user, sizeof user, zmq_msg_data(&request[ZAP_CLIENT_KEY]),
				KEY_SIZE);
		zmq_msg_send(&request[ZAP_VERSION], router->zap, ZMQ_SNDMORE);
		zmq_msg_send(&request[ZAP_REQUEST_ID], router->zap, ZMQ_SNDMORE);
		zmq_send(router->zap, user[0] ? "200" : "400", 3, ZMQ_SNDMORE);
		zmq_send(router->zap, "", 0, ZMQ_SNDMORE);
		zmq_send(router->zap, user, strlen(user), ZMQ_SNDMORE);
		zmq_send(router->zap, "", 0, 0);
	}
	for (size_t i = 0; i < ZAP_FRAMES; i++)
		zmq_msg_close(&request[i]);
}

void router_wait(struct router *router, int timeout_ms)
{
	zmq_pollitem_t items[] = {
		{ .socket = router->zap, .events = ZMQ_POLLIN },
		{ .fd = router->wake_fd, .events = ZMQ_POLLIN },
		{ .socket = router->socket, .events = ZMQ_POLLIN },
	};
	eventfd_t wakes;

	zmq_poll(items, ARRAY_LEN(items), timeout_ms);
	if (items[0].revents)
		answer_handshake(router);
	if (items[1].revents)
		eventfd_read(router->wake_fd, &wakes);
}

void router_wake(struct router *router)
{
	eventfd_write(router->wake_fd, 1);
}

bool router_receive(struct router *router, struct sender *sender, struct message *message)
{
	zmq_msg_t *connection = &router->frames[0], *body = &router->frames[1];
	size_t count = receive_frames(router->socket, router->frames, ARRAY_LEN(router->frames));
	struct error unused;

	if (count == 0)
		return false;

	const char *key = zmq_msg_gets(body, "User-Id"),
		   *address = zmq_msg_gets(body, "Peer-Address");

	sender->connection.size = MIN(zmq_msg_size(connection), sizeof sender->connection.id);
	memcpy(sender->connection.id, zmq_msg_data(connection), sender->connection.size);
	snprintf(sender->public_key, sizeof sender->public_key, "%s", key ? key : "");
	snprintf(sender->address, sizeof sender->address, "%s", address ? address : "");
	if (count != 2 || !key ||
		!message_decode(
			message, (struct bytes){ zmq_msg_data(body), zmq_msg_size(body) }, &unused))
		message->type = MESSAGE_UNKNOWN;
	return true;
}

size_t router_send(
	struct router *router, const struct connection *connection, const struct message *message)
{
	if (zmq_send(router->socket, connection->id, connection->size, ZMQ_SNDMORE | ZMQ_DONTWAIT) <
		0)
		return 0;
	return message_send(message, router->socket);
}

int connection_compare(const struct connection *a, const struct connection *b)
{
	return a->size != b->size ? a->size - b->size : memcmp(a->id, b->id, a->size);
}
