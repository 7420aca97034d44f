#include "server/zones/tzdata.h"

#include <stdlib.h>

#include "proto/file.h"
#include "proto/log.h"

#define ZONE_MAX_BYTES 65536

/* Each part starts with a capital. That rules out paths, and "localtime" and "right/UTC" too. */
static bool looks_like_zone(const char *name)
{
	for (const char *at = name; *at; at++)
		if ((at == name || at[-1] == '/') && (*at < 'A' || *at > 'Z'))
			return false;
	return true;
}

struct zone *tzdata_load(const char *name, struct error *err)
{
	char *path = xasprintf("/usr/share/zoneinfo/%s", name);
	size_t size;
	char *file = looks_like_zone(name) ? file_read(path, ZONE_MAX_BYTES, &size, err) : NULL;
	struct zone *zone = file ? zone_parse((struct bytes){ (uint8_t *)file, size }) : NULL;

	free(file);
	free(path);
	if (!zone)
		error_format(err, ERROR_INVALID,
			"timezone is \"%s\". Use an IANA name such as \"Asia/Bangkok\" or \"UTC\".",
			name);
	return zone;
}

struct zone *tzdata_load_or_utc(const char *name)
{
	struct error err;
	struct zone *zone = tzdata_load(name, &err);

	if (!zone)
		log_error(
			"The time zone \"%s\" is missing, so UTC stands in. Install tzdata.", name);
	return zone;
}

bool tzdata_check(const char *name, struct error *err)
{
	struct zone *zone = tzdata_load(name, err);
	bool known = zone != NULL;

	zone_destroy(zone);
	return known;
}
