#include "tests/support/show.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

char *requote(const char *text)
{
	char *quoted = xstrdup(text);

	for (char *quote = quoted; (quote = strchr(quote, '\''));)
		*quote = '"';
	return quoted;
}

json_t *json_from(const char *text)
{
	char *quoted = requote(text);
	json_error_t error;
	json_t *value = json_loads(quoted, JSON_DECODE_ANY, &error);

	free(quoted);
	if (!value)
		fail_now("%s in %s", error.text, text);
	return value;
}

struct resource *resource_from(
	enum kind_id kind, const char *name, const char *text, struct error *err)
{
	json_t *value = json_from(text);
	struct resource *resource = resource_create(kind, name, value, err);

	json_decref(value);
	return resource;
}

const void *show_add(struct show *draft, enum kind_id kind, const char *name, const char *text)
{
	struct error err;

	assert_ok(show_put(draft, resource_from(kind, name, text, &err)), &err);
	return show_find(draft, kind, name);
}

bool json_has(const json_t *got, json_t *want)
{
	const char *key;
	json_t *part;
	size_t i;

	if (json_is_object(want) && json_is_object(got)) {
		json_object_foreach(want, key, part)
			if (!json_has(json_object_get(got, key), part))
				return false;
		return true;
	}
	if (json_is_array(want) && json_is_array(got)) {
		json_array_foreach(want, i, part)
			if (!json_has(json_array_get(got, i), part))
				return false;
		return json_array_size(got) == json_array_size(want);
	}
	return json_equal(got, want);
}

void test_json_has(const char *file, int line, const json_t *got, const char *want)
{
	json_t *wanted = json_from(want);
	bool found = json_has(got, wanted);

	json_decref(wanted);
	if (!found)
		test_fail_at(file, line, "%s is not in %s", want, json_dumps(got, JSON_ENCODE_ANY));
}
