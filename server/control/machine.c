#include "server/control/machine.h"

#include "server/time/tzdata.h"

/* On the way out of a failure, each level puts its part of the path before the message. */
static bool check_timezones(json_t *object, const json_t *excused, struct error *err)
{
	json_t *tz = json_object_get(object, "timezone"), *value, *element;
	const char *key;
	size_t i;

	if (json_is_string(tz) && !json_equal(tz, excused) &&
		!tzdata_check(json_string_value(tz), err))
		return error_point(err, "/timezone");
	json_object_foreach(object, key, value) {
		if (json_is_object(value) && !check_timezones(value, NULL, err))
			return error_prefix(err, "%s.", key) ||
				error_point(err, "/%s%s", key, err->pointer);
		json_array_foreach(value, i, element)
			if (json_is_object(element) && !check_timezones(element, NULL, err))
				return error_prefix(err, "%s[%zu].", key, i) ||
					error_point(err, "/%s/%zu%s", key, i, err->pointer);
	}
	return true;
}

bool machine_check(
	const struct resource *resource, const struct resource *before, struct error *err)
{
	/* A wall whose zone has gone missing must still take a blackout. */
	return check_timezones(resource->document,
		before ? json_object_get(before->document, "timezone") : NULL, err);
}
