#include "server/api/call.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "proto/log.h"
#include "server/render/media/png.h"

static const int statuses[] = {
	[ERROR_NONE] = 500,
	[ERROR_MALFORMED] = 400,
	[ERROR_INVALID] = 422,
	[ERROR_UNAUTHORIZED] = 401,
	[ERROR_NOT_FOUND] = 404,
	[ERROR_CONFLICT] = 409,
	[ERROR_TOO_LARGE] = 413,
	[ERROR_UNSUPPORTED] = 415,
	[ERROR_UNAVAILABLE] = 503,
	[ERROR_STORAGE] = 507,
	[ERROR_SYSTEM] = 500,
};

const void *call_subject(struct call *call)
{
	return show_need(call->lineup->show, call->route->kind, call->names[0], &call->err);
}

const char *call_query(const struct call *call, const char *name)
{
	return json_string_value(json_object_get(call->query, name));
}

bool call_query_int(struct call *call, const char *name, int64_t min, int64_t max, int64_t *value)
{
	const char *text = call_query(call, name);

	return !text || (text_to_int(text, value) && *value >= min && *value <= max) ||
		error_set(&call->err, ERROR_INVALID,
			"%s is \"%s\". Use a whole number from %" PRId64 " to %" PRId64 ".", name,
			text, min, max);
}

static void respond_json(struct call *call, int status, const char *type, json_t *value)
{
	char *text = json_dumps(value, JSON_REAL_PRECISION(15));
	size_t length = strlen(text);

	text[length] = '\n';
	exchange_respond(
		call->exchange, status, type, (struct bytes){ (uint8_t *)text, length + 1 });
	free(text);
	json_decref(value);
}

bool reply_json(struct call *call, int status, json_t *value)
{
	respond_json(call, status, "application/json", value);
	return true;
}

bool reply_list(struct call *call, json_t *items)
{
	return reply_json(call, 200, json_pack("{so}", "items", items));
}

bool reply_png(struct call *call, struct image *image)
{
	size_t size;
	uint8_t *png = png_encode(image, &size);

	exchange_respond(call->exchange, 200, "image/png", (struct bytes){ png, size });
	free(png);
	image_destroy(image);
	return true;
}

bool reply_nothing(struct call *call)
{
	exchange_respond(call->exchange, 204, NULL, (struct bytes){ 0 });
	return true;
}

void reply_problem(struct call *call, int status)
{
	status = status ? status : statuses[call->err.code];

	json_t *problem = json_pack("{ss ss si ss}", "type", "about:blank", "title",
		http_status_text(status), "status", status, "detail", call->err.message);

	if (call->problem)
		json_object_update(problem, call->problem);
	respond_json(call, status, "application/problem+json", problem);
	if (status == 401)
		exchange_add_header(call->exchange, "WWW-Authenticate", "Bearer");
	if (call->err.code == ERROR_STORAGE || call->err.code == ERROR_SYSTEM)
		log_error("%s %s: %s", exchange_method(call->exchange),
			exchange_path(call->exchange), call->err.message);
}
