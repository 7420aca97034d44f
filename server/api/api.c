/* The dispatcher: no handler runs, and no body is kept, until the caller's role is checked. */
#include "server/api/api.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/log.h"
#include "server/api/cost.h"
#include "server/api/guard.h"
#include "server/api/handlers.h"
#include "server/api/match.h"
#include "server/http/assets.h"
#include "server/import/body.h"
#include "server/live/stream.h"

struct request {
	struct call call;
	struct api api;
	struct control control;
	struct shares shares;
	char author[16 + NAME_SIZE];
	uint8_t *text; /* a body that is kept in memory, as it arrives */
	int64_t room;
	int64_t received;
	int64_t admitted_ns; /* when a stream's caller was last checked */
};

static bool serve_asset(struct exchange *exchange)
{
	const char *method = exchange_method(exchange);

	if (strcmp(method, "GET") != 0 && strcmp(method, "HEAD") != 0)
		return false;
	for (const struct asset *asset = web_assets; asset->path; asset++) {
		if (strcmp(asset->path, exchange_path(exchange)) == 0) {
			exchange_respond(exchange, 200, asset->type, asset->content);
			return true;
		}
	}
	return false;
}

/* A preflight carries no token, and is about the origin alone. */
static bool serve_preflight(struct call *call)
{
	if (!exchange_is_preflight(call->exchange))
		return false;
	if (!exchange_respond_preflight(call->exchange)) {
		error_format(&call->err, ERROR_FORBIDDEN,
			"Pages on that origin may not call this server. Name it in --allow-origin.");
		reply_problem(call);
	}
	return true;
}

/* The handlers get an API of their own, whose edits carry the caller's name and conditions. */
static void set_terms(struct request *request)
{
	struct call *call = &request->call;

	snprintf(request->author, sizeof request->author, "%s:%s", kinds[call->identity.kind]->noun,
		call->identity.name);
	request->control = *call->api->control;
	request->control.terms = (struct terms){
		.author = request->author,
		.if_match = exchange_header(call->exchange, "If-Match"),
		.if_none_match = exchange_header(call->exchange, "If-None-Match"),
		.kind = call->route->kind,
		.name = call->names[0],
	};
	request->api = *call->api;
	request->api.control = &request->control;
	call->api = &request->api;
}

static void refuse_unrouted(struct call *call)
{
	const char *path = exchange_path(call->exchange);
	char allowed[64];

	match_methods(path, allowed, sizeof allowed);
	if (!allowed[0]) {
		error_format(&call->err, ERROR_NOT_FOUND,
			"Nothing is at %.200s. Check the path: it starts like " API_PREFIX
			"/walls.",
			path);
		reply_problem(call);
		return;
	}
	error_format(&call->err, ERROR_WRONG_METHOD, "%.200s does not take %.20s. Use one of: %s.",
		path, exchange_method(call->exchange), allowed);
	reply_problem(call);
	exchange_add_header(call->exchange, "Allow", allowed);
}

static bool pay(struct request *request, struct cost cost)
{
	struct call *call = &request->call;

	if (cost.amount <= 0 ||
		lanes_enter(call->api->lanes, &request->shares, cost.lane, cost.amount, &call->err))
		return true;
	call->retry_after_s = 1;
	return false;
}

static bool await_body(struct request *request)
{
	struct call *call = &request->call;

	if (!cost_check_size(call, exchange_body_size(call->exchange)) ||
		!pay(request, cost_of_exchange(call)))
		return false;
	if (call->route->body == BODY_FRAMES && !open_frame_stream(call))
		return false;
	if (call->frames || request->shares.of[LANE_EVENTS])
		exchange_set_endless(call->exchange);
	if (call->route->body != BODY_FILE && call->route->body != BODY_ARCHIVE)
		return true;
	call->upload = upload_create(call->api->home->files_directory, &call->err);
	return call->upload != NULL;
}

static void *begin(struct exchange *exchange, void *api)
{
	struct request *request = xcalloc(1, sizeof *request);
	struct call *call = &request->call;

	call->api = api;
	call->exchange = exchange;
	if (serve_asset(exchange) || serve_preflight(call))
		return request;
	call->route = match_route(exchange_method(exchange), exchange_path(exchange));

	bool allowed = guard_admit(call);

	if (allowed && !call->route)
		refuse_unrouted(call);
	else if (!allowed || !match_arguments(call) || !await_body(request))
		reply_problem(call);
	else
		set_terms(request);
	return request;
}

/* A stream must not outlive its token, and has no end at which to be told. */
static void receive_frames(struct request *request, struct bytes bytes)
{
	struct call *call = &request->call;
	int64_t now_ns = clock_monotonic_ns();
	bool recheck = now_ns - request->admitted_ns >= NS_PER_S;

	if (recheck)
		request->admitted_ns = now_ns;
	if ((!recheck || guard_admit(call)) && frame_stream_write(call->frames, bytes, &call->err))
		return;
	log_warn("A stream to the input \"%s\" was cut off: %s", call->names[0], call->err.message);
	exchange_hang_up(call->exchange);
}

static bool keep_bytes(struct request *request, struct bytes bytes)
{
	int64_t size = request->received + (int64_t)bytes.size;
	int64_t owed = size - COST_FREE_BYTES - request->shares.of[LANE_BODIES];

	if (!pay(request, (struct cost){ LANE_BODIES, owed }))
		return false;
	if (size > request->room) {
		request->room = size + size / 2;
		request->text = xrealloc(request->text, request->room, 1);
	}
	memcpy(request->text + request->received, bytes.data, bytes.size);
	return true;
}

/* As soon as there is an answer, which the client may be slow to take. It leaves nothing behind. */
static void drop_body(struct request *request)
{
	struct call *call = &request->call;

	upload_destroy(call->upload);
	json_decref(call->body);
	free(request->text);
	call->upload = NULL;
	call->body = NULL;
	call->bytes = (struct bytes){ 0 };
	request->text = NULL;
	request->room = 0;
	lanes_leave(call->api->lanes, &request->shares, LANE_BODIES);
}

static void receive(void *state, struct bytes bytes)
{
	struct request *request = state;
	struct call *call = &request->call;
	int64_t size = request->received + (int64_t)bytes.size;

	if (call->frames) {
		receive_frames(request, bytes);
		return;
	}

	bool in_memory = call->route->body == BODY_JSON || call->route->body == BODY_BYTES;

	if (!cost_check_size(call, size) || (in_memory && !keep_bytes(request, bytes)) ||
		(call->upload && !upload_write(call->upload, bytes, &call->err))) {
		/* Now, since it may be what has filled the disk. */
		upload_destroy(call->upload);
		call->upload = NULL;
		reply_problem(call);
		drop_body(request);
	}
	request->received = size;
}

static bool finish_body(struct request *request)
{
	struct call *call = &request->call;

	if (call->upload)
		return upload_finish(call->upload, &call->err);
	if (request->text)
		call->bytes = (struct bytes){ request->text, request->received };
	if (call->route->body != BODY_JSON)
		return true;
	call->body = body_parse(call->bytes, &call->err);
	return call->body != NULL;
}

static void end(void *state)
{
	struct request *request = state;
	struct call *call = &request->call;
	struct cost cost = cost_of_handler(call, request->received);

	/* A body or a queue can take long enough for the caller to lose the right. */
	bool ok = pay(request, cost) && guard_admit(call);

	call->snapshot = control_snapshot(call->api->control);
	if (!ok || !finish_body(request) || !call->route->handler(call))
		reply_problem(call);
	drop_body(request);
	/* Only an event stream goes on reading the show. An unread answer must not hold it. */
	if (!request->shares.of[LANE_EVENTS]) {
		snapshot_release(call->snapshot);
		call->snapshot = NULL;
	}
	/* Or each thread's arena would keep what the largest call needed. */
	if (request->shares.of[LANE_LARGE_EDITS])
		malloc_trim(0);
	if (cost.amount > 0)
		lanes_leave(call->api->lanes, &request->shares, cost.lane);
}

static void release(void *state)
{
	struct request *request = state;
	struct call *call = &request->call;

	for (size_t i = 0; i < CALL_MAX_NAMES; i++)
		free(call->names[i]);
	drop_body(request);
	json_decref(call->query);
	json_decref(call->extra);
	frame_stream_destroy(call->frames);
	snapshot_release(call->snapshot);
	for (int lane = 0; lane < LANE_COUNT; lane++)
		lanes_leave(call->api->lanes, &request->shares, lane);
	free(request);
}

const struct http_handler api_handler = { begin, receive, end, release };
