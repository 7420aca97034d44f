#include "server/http/http.h"

#include <microhttpd.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/text.h"

#define MAX_CONNECTIONS 512
#define IDLE_SECONDS 30
/* Closing on a client that is still sending can lose the response, so a refused body is read. */
#define DRAIN_MAX_BYTES (64 << 20)

struct http {
	struct MHD_Daemon *daemon;
	const struct http_handler *handler;
	void *context;
};

struct exchange {
	struct MHD_Connection *connection;
	const char *method, *path;
	void *state;
	struct MHD_Response *response;
	int status;
	size_t drained;
};

struct stream {
	stream_producer *produce;
	void (*release)(void *context);
	void *context;
	char *piece;
	size_t size, sent;
};

struct query_walk {
	query_visitor *visit;
	void *context;
};

static const char *const common_headers[][2] = {
	{ "Cache-Control", "no-store" },
	{ "Content-Security-Policy",
		"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; "
		"connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'" },
	{ "Referrer-Policy", "no-referrer" },
	{ "X-Content-Type-Options", "nosniff" },
};

const char *exchange_method(const struct exchange *exchange)
{
	return exchange->method;
}

const char *exchange_path(const struct exchange *exchange)
{
	return exchange->path;
}

const char *exchange_header(const struct exchange *exchange, const char *name)
{
	return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

const char *exchange_cookie(const struct exchange *exchange, const char *name)
{
	return MHD_lookup_connection_value(exchange->connection, MHD_COOKIE_KIND, name);
}

void exchange_client(const struct exchange *exchange, char *address, size_t size)
{
	const union MHD_ConnectionInfo *info =
		MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS);

	if (getnameinfo(info->client_addr, sizeof(struct sockaddr_in6), address, size, NULL, 0,
		    NI_NUMERICHOST) != 0)
		snprintf(address, size, "unknown");
}

int64_t exchange_body_size(const struct exchange *exchange)
{
	const char *header = exchange_header(exchange, "Content-Length");
	int64_t size;

	return header && text_to_int(header, &size) ? size : -1;
}

static enum MHD_Result visit_query(
	void *context, enum MHD_ValueKind kind, const char *key, const char *value)
{
	const struct query_walk *walk = context;

	return walk->visit(key, value ? value : "", walk->context) ? MHD_YES : MHD_NO;
}

void exchange_each_query(const struct exchange *exchange, query_visitor *visit, void *context)
{
	MHD_get_connection_values(exchange->connection, MHD_GET_ARGUMENT_KIND, visit_query,
		&(struct query_walk){ visit, context });
}

bool http_unescape(char *text)
{
	size_t size = MHD_http_unescape(text);

	return size == strlen(text) && text_is_valid(text);
}

static void respond(
	struct exchange *exchange, int status, const char *type, struct MHD_Response *response)
{
	exchange->status = status;
	exchange->response = response;
	for (size_t i = 0; i < ARRAY_LEN(common_headers); i++)
		exchange_add_header(exchange, common_headers[i][0], common_headers[i][1]);
	if (type)
		exchange_add_header(exchange, "Content-Type", type);
}

void exchange_respond(struct exchange *exchange, int status, const char *type, struct bytes body)
{
	respond(exchange, status, type,
		MHD_create_response_from_buffer(
			body.size, (void *)body.data, MHD_RESPMEM_MUST_COPY));
}

void exchange_respond_file(struct exchange *exchange, const char *type, int fd)
{
	off_t size = lseek(fd, 0, SEEK_END);

	respond(exchange, 200, type, MHD_create_response_from_fd64(MAX(size, 0), fd));
}

void exchange_hang_up(struct exchange *exchange)
{
	exchange->drained = DRAIN_MAX_BYTES + 1;
}

void exchange_add_header(struct exchange *exchange, const char *name, const char *value)
{
	MHD_add_response_header(exchange->response, name, value);
}

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t room)
{
	struct stream *stream = context;

	if (stream->sent == stream->size) {
		free(stream->piece);
		stream->piece = NULL;
		stream->sent = 0;

		FILE *file = open_memstream(&stream->piece, &stream->size);
		bool going = file && stream->produce(stream->context, file);

		if (!file || fclose(file) != 0 || !going)
			return MHD_CONTENT_READER_END_OF_STREAM;
	}

	size_t size = MIN(room, stream->size - stream->sent);

	memcpy(out, stream->piece + stream->sent, size);
	stream->sent += size;
	return (ssize_t)size;
}

static void free_stream(void *context)
{
	struct stream *stream = context;

	stream->release(stream->context);
	free(stream->piece);
	free(stream);
}

void exchange_respond_sized(struct exchange *exchange, const char *type, uint64_t size,
	stream_producer *produce, void (*release)(void *context), void *context)
{
	struct stream stream = { .produce = produce, .release = release, .context = context };

	respond(exchange, 200, type,
		MHD_create_response_from_callback(
			size, 16384, read_stream, xmemdup(&stream, sizeof stream), free_stream));
}

void exchange_respond_stream(
	struct exchange *exchange, const char *type, stream_producer *produce, void *context)
{
	exchange_respond_sized(exchange, type, MHD_SIZE_UNKNOWN, produce, free, context);
}

const char *http_status_text(int status)
{
	return MHD_get_reason_phrase_for(status);
}

static enum MHD_Result send_response(struct exchange *exchange)
{
	return MHD_queue_response(exchange->connection, exchange->status, exchange->response);
}

static enum MHD_Result begin(struct http *http, struct exchange *exchange)
{
	exchange->state = http->handler->begin(exchange, http->context);
	if (exchange->response &&
		(exchange_header(exchange, "Expect") ||
			exchange_body_size(exchange) > DRAIN_MAX_BYTES))
		return send_response(exchange);
	return MHD_YES;
}

/* Called once for the headers, once for each piece of the body, and once at its end. */
static enum MHD_Result step(void *context, struct MHD_Connection *connection, const char *path,
	const char *method, const char *version, const char *data, size_t *size, void **slot)
{
	struct http *http = context;
	struct exchange *exchange = *slot;
	struct bytes piece = { (const uint8_t *)data, *size };

	if (!exchange) {
		*slot = exchange = xcalloc(1, sizeof *exchange);
		*exchange = (struct exchange){
			.connection = connection, .method = method, .path = path
		};
		return begin(http, exchange);
	}
	if (piece.size == 0) {
		if (!exchange->response)
			http->handler->end(exchange->state);
		return send_response(exchange);
	}
	*size = 0;
	if (exchange->response)
		exchange->drained += piece.size;
	else
		http->handler->receive(exchange->state, piece);
	return exchange->drained <= DRAIN_MAX_BYTES ? MHD_YES : MHD_NO;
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
	free(exchange);
	*slot = NULL;
}

static size_t leave_escaped(void *context, struct MHD_Connection *connection, char *text)
{
	return strlen(text);
}

struct http *http_create(
	int socket, const struct http_handler *handler, void *context, struct error *err)
{
	struct http *http = xcalloc(1, sizeof *http);

	http->handler = handler;
	http->context = context;
	/* clang-format off */
	http->daemon = MHD_start_daemon(
		MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC,
		0, NULL, NULL, step, http,
		MHD_OPTION_LISTEN_SOCKET, socket,
		MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS,
		MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS,
		MHD_OPTION_NOTIFY_COMPLETED, release, http,
		MHD_OPTION_UNESCAPE_CALLBACK, leave_escaped, NULL,
		MHD_OPTION_END);
	/* clang-format on */
	if (http->daemon)
		return http;
	error_format(err, ERROR_SYSTEM, "The HTTP server cannot start.");
	free(http);
	return NULL;
}

void http_destroy(struct http *http)
{
	if (http)
		MHD_stop_daemon(http->daemon);
	free(http);
}
