#include "server/http/http.h"

#include <stdlib.h>
#include <string.h>

#include "proto/os/clock.h"
#include "server/http/exchange.h"
#include "server/http/tls.h"

/* Closing on a client that is still sending can lose the response, so a refused body is read. */
#define DRAIN_MAX_BYTES (64 << 20)
/* With the usual 8 MiB, the connections would not fit in a 32-bit machine's addresses. */
#define STACK_SIZE ((size_t)2 << 20)
#define HEADERS_MAX_BYTES ((size_t)32 << 10)

struct http {
	struct MHD_Daemon *daemon;
	struct client_table *table;
	const struct http_options *options;
	const struct http_handler *handler;
	void *context;
};

static void await_client(struct exchange *exchange)
{
	if (exchange->endless)
		http_client_settle(exchange->client);
	else
		http_client_await(exchange->client, exchange->held);
}

static enum MHD_Result send_response(struct exchange *exchange)
{
	await_client(exchange);
	return MHD_queue_response(exchange->connection, exchange->status, exchange->response);
}

static enum MHD_Result begin(struct http *http, struct exchange *exchange)
{
	http_client_excuse(exchange->client);
	exchange->state = http->handler->begin(exchange, http->context);
	if (exchange->response &&
		(exchange_header(exchange, "Expect") ||
			exchange_body_size(exchange) > DRAIN_MAX_BYTES))
		return send_response(exchange);
	await_client(exchange);
	return MHD_YES;
}

static struct http_client *client_of(struct MHD_Connection *connection)
{
	return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)
		->socket_context;
}

/* Called once for the headers, once for each piece of the body, and once at its end. */
static enum MHD_Result step(void *context, struct MHD_Connection *connection, const char *path,
	const char *method, const char *version, const char *data, size_t *size, void **slot)
{
	struct http *http = context;
	struct exchange *exchange = *slot;
	struct bytes piece = { (const uint8_t *)data, *size };

	if (!client_of(connection))
		return MHD_NO;
	if (!exchange) {
		*slot = exchange = xcalloc(1, sizeof *exchange);
		*exchange = (struct exchange){ connection, client_of(connection), method, path,
			.options = http->options };
		return begin(http, exchange);
	}
	if (piece.size == 0) {
		http_client_excuse(exchange->client);
		if (!exchange->response)
			http->handler->end(exchange->state);
		return send_response(exchange);
	}
	*size = 0;
	http_client_progress(exchange->client, piece.size);
	if (exchange->response)
		exchange->drained += piece.size;
	else
		http->handler->receive(exchange->state, piece);
	return exchange->hung_up || exchange->drained > DRAIN_MAX_BYTES ? MHD_NO : MHD_YES;
}

static void release(void *context, struct MHD_Connection *connection, void **slot,
	enum MHD_RequestTerminationCode why)
{
	struct http *http = context;
	struct exchange *exchange = *slot;

	if (!exchange)
		return;
	http->handler->release(exchange->state);
	if (exchange->response)
		MHD_destroy_response(exchange->response);
	http_client_await(exchange->client, 0);
	free(exchange->cookie);
	free(exchange);
	*slot = NULL;
}

/* libmicrohttpd closes a socket only after it has told of the end. */
static void note_connection(void *context, struct MHD_Connection *connection, void **client,
	enum MHD_ConnectionNotificationCode event)
{
	struct http *http = context;

	if (event == MHD_CONNECTION_NOTIFY_STARTED) {
		int socket = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)
				     ->connect_fd;

		*client = client_table_admit(http->table, socket,
			MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)
				->client_addr);
	} else if (*client) {
		http_client_leave(*client);
	}
}

static size_t leave_escaped(void *context, struct MHD_Connection *connection, char *text)
{
	return strlen(text);
}

struct http *http_create(int socket, const struct http_options *options, struct worker *timers,
	const struct http_handler *handler, void *context, struct error *err)
{
	struct http *http = xcalloc(1, sizeof *http);

	http->table = client_table_create(options->idle_seconds * NS_PER_S, timers);
	http->options = options;
	http->handler = handler;
	http->context = context;
	/* clang-format off */
	http->daemon = MHD_start_daemon(
		MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC |
			(options->secure ? MHD_USE_TLS : 0),
		0, NULL, NULL, step, http,
		MHD_OPTION_LISTEN_SOCKET, socket,
		MHD_OPTION_CONNECTION_LIMIT, client_table_capacity(http->table),
		MHD_OPTION_CONNECTION_TIMEOUT, options->idle_seconds,
		MHD_OPTION_CONNECTION_MEMORY_LIMIT, HEADERS_MAX_BYTES,
		MHD_OPTION_THREAD_STACK_SIZE, STACK_SIZE,
		MHD_OPTION_NOTIFY_CONNECTION, note_connection, http,
		MHD_OPTION_NOTIFY_COMPLETED, release, http,
		MHD_OPTION_UNESCAPE_CALLBACK, leave_escaped, NULL,
		options->secure ? MHD_OPTION_HTTPS_CERT_CALLBACK2 : MHD_OPTION_END, tls_retrieve,
		MHD_OPTION_HTTPS_PRIORITIES, TLS_PRIORITIES,
		MHD_OPTION_END);
	/* clang-format on */
	if (http->daemon)
		return http;
	error_format(err, ERROR_SYSTEM, "The HTTP server cannot start.");
	http_destroy(http);
	return NULL;
}

void http_destroy(struct http *http)
{
	if (!http)
		return;
	if (http->daemon)
		MHD_stop_daemon(http->daemon);
	client_table_destroy(http->table);
	free(http);
}
