#include "server/api/match.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* With `names`, also copies out what stands for each {…}. */
static bool path_matches(const char *pattern, const char *path, char **names)
{
	/* Also at the root, where Prometheus looks by default. */
	if (strcmp(path, "/metrics") == 0)
		return strcmp(pattern, path) == 0;
	if (strncmp(path, API_PREFIX, strlen(API_PREFIX)) != 0)
		return false;
	for (path += strlen(API_PREFIX); *pattern;) {
		if (*pattern != '{') {
			if (*pattern++ != *path++)
				return false;
			continue;
		}

		size_t length = strcspn(path, "/");

		if (length == 0)
			return false;
		if (names)
			*names++ = xasprintf("%.*s", (int)length, path);
		path += length;
		pattern += strcspn(pattern, "/");
	}
	return *path == '\0';
}

const struct route *match_route(const char *method, const char *path)
{
	/* libmicrohttpd leaves the body out of the answer to HEAD. */
	if (strcmp(method, "HEAD") == 0)
		method = "GET";
	for (const struct route *route = routes; route->path; route++)
		if (strcmp(route->method, method) == 0 && path_matches(route->path, path, NULL))
			return route;
	return NULL;
}

void match_methods(const char *path, char *allowed, size_t size)
{
	size_t used = 0;

	allowed[0] = '\0';
	for (const struct route *route = routes; route->path && used < size; route++)
		if (path_matches(route->path, path, NULL))
			used += snprintf(allowed + used, size - used, "%s%s", used ? ", " : "",
				route->method);
}

static bool decode(char *text, struct error *err)
{
	return http_unescape(text) ||
		error_set(err, ERROR_MALFORMED,
			"\"%s\" in the URL is not UTF-8 text. Percent-encode its UTF-8 bytes.",
			text);
}

static bool check_parameter(struct call *call, const char *key)
{
	const char *known = call->route->query;

	if (json_object_get(call->query, key))
		return call_refuse_query(
			call, ERROR_DUPLICATE, key, "%s is given twice. Keep one.", key);
	for (const char *word = known; word && *word; word += strcspn(word, " ") + 1)
		if (strcspn(word, " ") == strlen(key) && strncmp(word, key, strlen(key)) == 0)
			return true;
	return call_refuse_query(call, ERROR_UNKNOWN_PARAMETER, key,
		"%s is not a parameter of this call. It takes %.*s.", key,
		known ? (int)strlen(known) - 1 : 4, known ? known : "none");
}

static bool take_parameter(const char *raw_key, const char *raw_value, void *context)
{
	struct call *call = context;
	char *key = xstrdup(raw_key), *value = xstrdup(raw_value);
	bool ok =
		decode(key, &call->err) && decode(value, &call->err) && check_parameter(call, key);

	if (ok)
		json_object_set_new(call->query, key, json_string(value));
	free(key);
	free(value);
	return ok;
}

bool match_arguments(struct call *call)
{
	path_matches(call->route->path, exchange_path(call->exchange), call->names);
	for (size_t i = 0; i < CALL_MAX_NAMES; i++)
		if (call->names[i] && !decode(call->names[i], &call->err))
			return false;
	call->query = json_object();
	exchange_each_query(call->exchange, take_parameter, call);
	return call->err.code == ERROR_NONE;
}
