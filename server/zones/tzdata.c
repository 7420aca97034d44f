#include "server/zones/tzdata.h"

#include <stdlib.h>
#include <string.h>
#include <unicode/ucal.h>
#include <unicode/ustring.h>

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

/* `status` is that of the call that gave the ID. */
static char *from_windows_id(const UChar *id, int32_t length, UErrorCode status)
{
	UChar found[64];
	char name[ARRAY_LEN(found)];

	length = ucal_getTimeZoneIDForWindowsID(id, length, NULL, found, ARRAY_LEN(found), &status);
	u_strToUTF8(name, sizeof name, NULL, found, length, &status);
	return U_SUCCESS(status) && length > 0 ? xasprintf("%.*s", length, name) : NULL;
}

static char *from_windows_name(const char *windows)
{
	UChar wide[64];
	int32_t length = 0;
	UErrorCode status = U_ZERO_ERROR;

	u_strFromUTF8(wide, ARRAY_LEN(wide), &length, windows, -1, &status);
	return from_windows_id(wide, length, status);
}

char *tzdata_identify(const char *tzid)
{
	struct error unused;

	for (const char *rest = tzid; rest; rest = strchr(rest, '/')) {
		rest += *rest == '/';
		if (tzdata_check(rest, &unused))
			return xstrdup(rest);
	}
	return from_windows_name(tzid);
}

static bool passes(const char *name, zone_test *test, void *context)
{
	struct error unused;
	struct zone *zone = tzdata_load(name, &unused);
	bool passed = zone && test(zone, context);

	zone_destroy(zone);
	return passed;
}

/* The best known zone that shares a Windows name with this one, or NULL. The caller frees it. */
static char *representative(const UChar *id)
{
	UChar windows[64];
	UErrorCode status = U_ZERO_ERROR;
	int32_t length = ucal_getWindowsTimeZoneID(id, -1, windows, ARRAY_LEN(windows), &status);

	return from_windows_id(windows, length, status);
}

char *tzdata_search(const char *likely, zone_test *test, void *context)
{
	if (passes(likely, test, context))
		return xstrdup(likely);
	if (passes("UTC", test, context))
		return xstrdup("UTC");

	UErrorCode status = U_ZERO_ERROR;
	UEnumeration *ids =
		ucal_openTimeZoneIDEnumeration(UCAL_ZONE_TYPE_CANONICAL, NULL, NULL, &status);
	char *found = NULL;

	for (const UChar *id; !found && (id = uenum_unext(ids, NULL, &status));) {
		char *name = representative(id);

		if (name && passes(name, test, context))
			found = name;
		else
			free(name);
	}
	uenum_close(ids);
	return found;
}
