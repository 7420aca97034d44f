/* A call is a request that has found its route, passed its checks and arrived whole. */
#pragma once

#include "server/access/identity.h"
#include "server/api/api.h"
#include "server/control/operations.h"

#define CALL_MAX_NAMES 2

struct call {
	const struct api *api;
	struct exchange *exchange;
	const struct route *route;
	struct identity identity;    /* unless the route is public */
	char *names[CALL_MAX_NAMES]; /* what stood for each {…} of the route's path */
	json_t *query;               /* an object of strings */
	json_t *body;
	struct bytes bytes; /* the body as it came, unless it is an upload */
	struct upload *upload;
	struct frame_stream *frames;
	const struct snapshot *snapshot; /* the show as it was when the body ended */

	struct error err;
	int retry_after_s; /* optional: how long the error will hold */
	json_t *extra;     /* optional: further members for the reply, or for the error */
};

/* A handler gives a reply and returns true, or sets call->err and returns false. */
typedef bool call_handler(struct call *call);

enum access {
	ACCESS_USUAL, /* viewers read, and editors write */
	ACCESS_PUBLIC,
	ACCESS_VIEWER,
	ACCESS_ADMIN,
};

enum body {
	BODY_NONE,
	BODY_JSON,
	BODY_BYTES, /* kept in memory */
	BODY_FILE,
	BODY_FRAMES,  /* shown as it arrives, and may never end */
	BODY_ARCHIVE, /* a file that may hold many */
};

struct route {
	const char *method, *path; /* the path is under /api/v1 */
	call_handler *handler;
	enum kind_id kind; /* of the resource that the first name stands for */
	enum body body;
	enum access access;
	const char *query; /* the parameters that it takes, each followed by a space */
};

/* The parameters of a list that comes in pages. */
#define PAGED "limit after "

/* Ends with a row of zeros. */
extern const struct route routes[];

/* The resource that the path names, or NULL with the error set. */
const struct resource *call_subject(struct call *call);
/* NULL if it was not given. */
const char *call_query(const struct call *call, const char *name);
/* Leaves *value alone if it was not given. */
bool call_query_int(struct call *call, const char *name, int64_t min, int64_t max, int64_t *value);

/* Refuses a query parameter. A pointer is only for a body, so an argument names it. */
#define call_refuse_query(call, code, parameter, ...) \
	(error_format(&(call)->err, code, __VA_ARGS__), call_blame_query(call, parameter), \
		error_failed())
/* The same, for an error that is already set. Returns false. */
bool call_blame_query(struct call *call, const char *parameter);

/* The field that tells a list's items apart, or two texts that do so together. */
struct list_key {
	const char *major, *minor;
};

/* Each returns true. They take the value or the image. */
bool reply_json(struct call *call, int status, json_t *value);
/* Gives the page that `limit` and `after` ask for, of items that have a name or a number. */
bool reply_list(struct call *call, json_t *items);
bool reply_list_by(struct call *call, json_t *items, struct list_key key);
bool reply_png(struct call *call, struct image *image);
bool reply_nothing(struct call *call);
/* Answers call->err as RFC 9457 problem details. */
void reply_problem(struct call *call);
