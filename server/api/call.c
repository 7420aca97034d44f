#include "server/api/call.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/log.h"
#include "server/media/png.h"

const struct resource *call_subject(struct call *call)
{
	return show_need(call->snapshot->show, call->route->kind, call->names[0], &call->err);
}

const char *call_query(const struct call *call, const char *name)
{
	return json_string_value(json_object_get(call->query, name));
}

bool call_blame_query(struct call *call, const char *parameter)
{
	call->err.pointer[0] = '\0';
	return error_add_text(&call->err, "parameter", parameter);
}

bool call_query_int(struct call *call, const char *name, int64_t min, int64_t max, int64_t *value)
{
	const char *text = call_query(call, name);

	return !text || (text_to_int(text, value) && *value >= min && *value <= max) ||
		call_refuse_query(call, ERROR_OUT_OF_RANGE, name,
			"%s is \"%s\". Use a whole number from %" PRId64 " to %" PRId64 ".", name,
			text, min, max) ||
		error_add_range(&call->err, (double)min, (double)max) ||
		error_add_json(&call->err, "whole", "true");
}

static void respond_json(struct call *call, int status, const char *type, json_t *value)
{
	json_object_update(value, call->extra);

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

/* No name has a slash, so two keys that are joined by one are still unique. */
static json_t *key_of(json_t *item, struct list_key key)
{
	json_t *major = json_object_get(item, key.major);

	return key.minor ? json_sprintf("%s/%s", json_string_value(major),
				   json_string_value(json_object_get(item, key.minor)))
			 : json_incref(major);
}

static int compare_key(json_t *key, const char *after)
{
	int64_t number = 0;

	if (json_is_string(key))
		return strcmp(json_string_value(key), after);
	text_to_int(after, &number);
	return (json_integer_value(key) > number) - (json_integer_value(key) < number);
}

/* Just past the item that `after` names. If that is gone, where it would have been. */
static size_t page_start(json_t *items, struct list_key key, const char *after)
{
	size_t start = json_array_size(items);

	for (size_t i = start; i-- > 0;) {
		json_t *own = key_of(json_array_get(items, i), key);
		int order = compare_key(own, after);

		json_decref(own);
		if (order == 0)
			return i + 1;
		start = order > 0 ? i : start;
	}
	return start;
}

bool reply_list_by(struct call *call, json_t *items, struct list_key key)
{
	const char *after = call_query(call, "after");
	size_t at = after ? page_start(items, key, after) : 0, count = json_array_size(items);
	int64_t limit = INT32_MAX;
	bool ok = call_query_int(call, "limit", 1, INT32_MAX, &limit);

	if (ok) {
		json_t *page = json_array();

		for (; at < count && limit-- > 0; at++)
			json_array_append(page, json_array_get(items, at));
		reply_json(call, 200,
			json_pack("{so so?}", "items", page, "next",
				at < count ? key_of(json_array_get(items, at - 1), key) : NULL));
	}
	json_decref(items);
	return ok;
}

bool reply_list(struct call *call, json_t *items)
{
	bool named = json_object_get(json_array_get(items, 0), "name");

	return reply_list_by(call, items, (struct list_key){ .major = named ? "name" : "number" });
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

/*
 * Whether a pointer names a member that the body has or could have. What was checked is often more
 * than was sent: a patched resource, or one made from a file.
 */
static bool points_into(const json_t *body, const char *pointer)
{
	/* Only the last step can be a key of the user's, so no other has escapes. */
	for (const char *end; *pointer && (end = strchr(pointer + 1, '/')); pointer = end)
		body = json_is_array(body) ? json_array_get(body, strtoul(pointer + 1, NULL, 10))
					   : json_object_getn(body, pointer + 1, end - pointer - 1);
	return json_is_object(body) || json_is_array(body);
}

void reply_problem(struct call *call)
{
	const struct error *err = &call->err;
	int status = error_status(err->code);
	json_t *problem = json_pack("{ss ss si ss ss so ss}", "type", "about:blank", "title",
		http_status_text(status), "status", status, "code", error_name(err->code),
		"pointer", points_into(call->body, err->pointer) ? err->pointer : "", "args",
		error_args(err), "detail", err->message);

	respond_json(call, status, "application/problem+json", problem);
	if (status == 401)
		exchange_add_header(call->exchange, "WWW-Authenticate", "Bearer");
	if (call->retry_after_s) {
		char seconds[16];

		snprintf(seconds, sizeof seconds, "%d", call->retry_after_s);
		exchange_add_header(call->exchange, "Retry-After", seconds);
	}
	if (call->err.code == ERROR_STORAGE || call->err.code == ERROR_SYSTEM)
		log_error("%s %s: %s", exchange_method(call->exchange),
			exchange_path(call->exchange), call->err.message);
}
