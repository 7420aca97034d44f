/* HTTP over libmicrohttpd. Each connection has a thread, so a handler may wait. */
#pragma once

#include <stdio.h>

#include "proto/os/worker.h"
#include "server/http/cors.h"
#include "server/http/proxy.h"

/* One request and its response. */
struct exchange;

struct http_handler {
	/* The headers are in. Returns the state that the other calls get. */
	void *(*begin)(struct exchange *exchange, void *context);
	/* These two are left out once there is a response. end() must give one. */
	void (*receive)(void *state, struct bytes bytes);
	void (*end)(void *state);
	/* Always comes last, even if the client went away. */
	void (*release)(void *state);
};

struct http;

struct http_options {
	bool secure; /* needs tls_open() first */
	int idle_seconds;
	struct proxies proxies;
	struct origins origins;
};

/* Takes over a listening socket. The options must outlast it. */
struct http *http_create(int socket, const struct http_options *options, struct worker *timers,
	const struct http_handler *handler, void *context, struct error *err);
/* Accepts NULL. Waits for the handlers that are running. */
void http_destroy(struct http *http);

const char *exchange_method(const struct exchange *exchange);
/* Still percent-encoded, so that an encoded slash is not a separator. */
const char *exchange_path(const struct exchange *exchange);
/* NULL if there is none. */
const char *exchange_header(const struct exchange *exchange, const char *name);
/* The same, and it lasts until the next call. */
const char *exchange_cookie(struct exchange *exchange, const char *name);
/* These two take the word of a trusted proxy. */
struct in6_addr exchange_client(const struct exchange *exchange);
bool exchange_is_secure(const struct exchange *exchange);
/* Whether a browser is asking if a page on another origin may make a call. */
bool exchange_is_preflight(const struct exchange *exchange);
/* What the client says that it will send, or -1. */
int64_t exchange_body_size(const struct exchange *exchange);

/* Keys and values are still percent-encoded. Returning false stops the walk. */
typedef bool query_visitor(const char *key, const char *value, void *context);
void exchange_each_query(const struct exchange *exchange, query_visitor *visit, void *context);
/* Decodes in place. False if the result is not UTF-8 text. */
bool http_unescape(char *text);

/* Copies the body. `type` is NULL when there is none. */
void exchange_respond(struct exchange *exchange, int status, const char *type, struct bytes body);
/* Says yes to a preflight. If its origin is not allowed: false, with no response. */
bool exchange_respond_preflight(struct exchange *exchange);
/* Streams a whole file, and closes the descriptor. */
void exchange_respond_file(struct exchange *exchange, const char *type, int fd);
/* Writes the next piece, or nothing, and waits only briefly. False ends the stream. */
typedef bool stream_producer(void *context, FILE *out);
/* A response of no known length. `context` is freed when it ends. */
void exchange_respond_stream(
	struct exchange *exchange, const char *type, stream_producer *produce, void *context);
/* The same with a length, so that the client can tell if it is broken off. */
void exchange_respond_sized(struct exchange *exchange, const char *type, uint64_t size,
	stream_producer *produce, void (*release)(void *context), void *context);
/* From begin(): it may be as slow as it likes, short of silence. The caller limits how many. */
void exchange_set_endless(struct exchange *exchange);
/* From receive(): closes the connection, with no response. */
void exchange_hang_up(struct exchange *exchange);
/* Adds to the response already given. */
void exchange_add_header(struct exchange *exchange, const char *name, const char *value);
const char *http_status_text(int status);
