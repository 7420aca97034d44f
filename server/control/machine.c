#include "server/control/machine.h"

#include "server/zones/tzdata.h"

/* On the way out of a failure, each level puts its part of the path before the message. */
static bool check_zones(json_t *object, struct error *err)
{
	const char *zone = json_string_value(json_object_get(object, "timezone")), *key;
	json_t *value, *element;
	size_t i;

	if (zone && !tzdata_check(zone, err))
		return false;
	json_object_foreach(object, key, value) {
		if (json_is_object(value) && !check_zones(value, err))
			return error_prefix(err, "%s.", key);
		json_array_foreach(value, i, element)
			if (json_is_object(element) && !check_zones(element, err))
				return error_prefix(err, "%s[%zu].", key, i);
	}
	return true;
}

bool machine_check(const struct resource *resource, struct error *err)
{
	return check_zones(resource->document, err);
}
