#include "server/http/exchange.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/base/text.h"

/* A larger answer goes out in pieces, so that its progress is seen. */
#define PIECE_SIZE 32768

/* An answer's source: a producer, a file, or just the one piece. */
struct stream {
	struct http_client *client;
	stream_producer *produce;
	void (*release)(void *context);
	void *context;
	int fd;
	char *piece;
	size_t size, sent;
};

struct header_join {
	const char *name, *separator;
	char *text;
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
	{ "Cross-Origin-Resource-Policy", "same-origin" },
	{ "Referrer-Policy", "no-referrer" },
	{ "X-Content-Type-Options", "nosniff" },
};

/* Not X-Requested-With or credentials, either of which would open the way to the cookie. */
static const char *const preflight_headers[][2] = {
	{ "Access-Control-Allow-Headers",
		"Authorization, Cache-Control, Content-Type, If-Match, If-None-Match, Last-Event-ID" },
	{ "Access-Control-Allow-Methods", "GET, HEAD, PUT, PATCH, POST, DELETE" },
	{ "Access-Control-Allow-Private-Network", "true" },
	{ "Access-Control-Max-Age", "600" },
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

static enum MHD_Result join_line(
	void *context, enum MHD_ValueKind kind, const char *key, const char *value)
{
	struct header_join *join = context;
	char *before = join->text;

	if (value && strcasecmp(key, join->name) == 0) {
		join->text = before ? xasprintf("%s%s%s", before, join->separator, value)
				    : xstrdup(value);
		free(before);
	}
	return MHD_YES;
}

/* A header that may come on several lines. The caller frees it. NULL if there is none. */
static char *joined_header(const struct exchange *exchange, const char *name, const char *separator)
{
	struct header_join join = { name, separator, NULL };

	MHD_get_connection_values(exchange->connection, MHD_HEADER_KIND, join_line, &join);
	return join.text;
}

/*
 * Browsers send the cookies of every program on a host together, and libmicrohttpd 1.0 drops them
 * all if one is malformed.
 */
const char *exchange_cookie(struct exchange *exchange, const char *name)
{
	size_t length = strlen(name);

	free(exchange->cookie);
	exchange->cookie = joined_header(exchange, "Cookie", ";");
	for (char *rest = exchange->cookie, *pair; (pair = strsep(&rest, ";"));) {
		pair += strspn(pair, " \t");
		if (strncmp(pair, name, length) == 0 && pair[length] == '=') {
			char *value = pair + length + 1;

			value += *value == '"';
			value[strcspn(value, "\", \t")] = '\0';
			return value;
		}
	}
	return NULL;
}

static struct in6_addr peer_of(const struct exchange *exchange)
{
	return host_of_socket(
		MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)
			->client_addr);
}

struct in6_addr exchange_client(const struct exchange *exchange)
{
	char *forwarded = joined_header(exchange, "X-Forwarded-For", ",");
	struct in6_addr address =
		proxies_find_client(&exchange->options->proxies, peer_of(exchange), forwarded);

	free(forwarded);
	return address;
}

bool exchange_is_secure(const struct exchange *exchange)
{
	const char *forwarded = exchange_header(exchange, "X-Forwarded-Proto");

	return exchange->options->secure ||
		(forwarded && strncasecmp(forwarded, "https", 5) == 0 &&
			proxies_trust_scheme(&exchange->options->proxies, peer_of(exchange)));
}

bool exchange_is_preflight(const struct exchange *exchange)
{
	return strcmp(exchange->method, "OPTIONS") == 0 && exchange_header(exchange, "Origin") &&
		exchange_header(exchange, "Access-Control-Request-Method");
}

static const char *allowed_origin(const struct exchange *exchange)
{
	return origins_match(&exchange->options->origins, exchange_header(exchange, "Origin"));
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
	const char *origin = allowed_origin(exchange);

	exchange->status = status;
	exchange->response = response;
	for (size_t i = 0; i < ARRAY_LEN(common_headers); i++)
		exchange_add_header(exchange, common_headers[i][0], common_headers[i][1]);
	if (type)
		exchange_add_header(exchange, "Content-Type", type);
	if (origin) {
		exchange_add_header(exchange, "Access-Control-Allow-Origin", origin);
		exchange_add_header(exchange, "Access-Control-Expose-Headers", "*");
		exchange_add_header(exchange, "Vary", "Origin");
	}
}

static bool produce_piece(struct stream *stream)
{
	free(stream->piece);
	stream->piece = NULL;
	stream->sent = 0;

	FILE *file = open_memstream(&stream->piece, &stream->size);
	bool going = file && stream->produce(stream->context, file);

	return file && fclose(file) == 0 && going;
}

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t room)
{
	struct stream *stream = context;

	/* A stream with nothing to send would not find out from its socket. */
	if (!http_client_is_connected(stream->client))
		return MHD_CONTENT_READER_END_WITH_ERROR;
	if (stream->sent == stream->size && (!stream->produce || !produce_piece(stream)))
		return MHD_CONTENT_READER_END_OF_STREAM;

	size_t size = MIN(room, stream->size - stream->sent);

	memcpy(out, stream->piece + stream->sent, size);
	stream->sent += size;
	http_client_progress(stream->client, size);
	return (ssize_t)size;
}

static ssize_t read_file(void *context, uint64_t position, char *out, size_t room)
{
	struct stream *stream = context;
	ssize_t size = pread(stream->fd, out, room, (off_t)position);

	if (size <= 0)
		return MHD_CONTENT_READER_END_WITH_ERROR;
	http_client_progress(stream->client, size);
	return size;
}

static void free_stream(void *context)
{
	struct stream *stream = context;

	if (stream->release)
		stream->release(stream->context);
	if (stream->fd >= 0)
		close(stream->fd);
	free(stream->piece);
	free(stream);
}

static struct MHD_Response *response_of(
	const struct exchange *exchange, uint64_t size, struct stream stream)
{
	stream.client = exchange->client;
	return MHD_create_response_from_callback(size, PIECE_SIZE,
		stream.fd >= 0 ? read_file : read_stream, xmemdup(&stream, sizeof stream),
		free_stream);
}

void exchange_respond(struct exchange *exchange, int status, const char *type, struct bytes body)
{
	if (body.size <= PIECE_SIZE) {
		respond(exchange, status, type,
			MHD_create_response_from_buffer(
				body.size, (void *)body.data, MHD_RESPMEM_MUST_COPY));
		return;
	}

	struct stream copy = {
		.fd = -1, .piece = xmemdup(body.data, body.size), .size = body.size
	};

	exchange->held = body.size;
	respond(exchange, status, type, response_of(exchange, body.size, copy));
}

bool exchange_respond_preflight(struct exchange *exchange)
{
	if (!allowed_origin(exchange))
		return false;
	exchange_respond(exchange, 204, NULL, (struct bytes){ 0 });
	for (size_t i = 0; i < ARRAY_LEN(preflight_headers); i++)
		exchange_add_header(exchange, preflight_headers[i][0], preflight_headers[i][1]);
	return true;
}

void exchange_respond_file(struct exchange *exchange, const char *type, int fd)
{
	off_t size = lseek(fd, 0, SEEK_END);

	respond(exchange, 200, type,
		response_of(exchange, MAX(size, 0), (struct stream){ .fd = fd }));
}

void exchange_respond_sized(struct exchange *exchange, const char *type, uint64_t size,
	stream_producer *produce, void (*release)(void *context), void *context)
{
	struct stream stream = {
		.produce = produce, .release = release, .context = context, .fd = -1
	};

	respond(exchange, 200, type, response_of(exchange, size, stream));
}

void exchange_respond_stream(
	struct exchange *exchange, const char *type, stream_producer *produce, void *context)
{
	exchange_respond_sized(exchange, type, MHD_SIZE_UNKNOWN, produce, free, context);
	/* Or nginx would hold each piece back until its buffer was full. */
	exchange_add_header(exchange, "X-Accel-Buffering", "no");
}

void exchange_add_header(struct exchange *exchange, const char *name, const char *value)
{
	MHD_add_response_header(exchange->response, name, value);
}

void exchange_set_endless(struct exchange *exchange)
{
	exchange->endless = true;
}

void exchange_hang_up(struct exchange *exchange)
{
	exchange->hung_up = true;
}

const char *http_status_text(int status)
{
	return MHD_get_reason_phrase_for(status);
}
