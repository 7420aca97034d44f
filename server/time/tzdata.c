#include "server/time/tzdata.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unicode/ucal.h>
#include <unicode/ustring.h>

#include "proto/base/log.h"
#include "proto/os/file.h"

#define USUAL_DIRECTORY "/usr/share/zoneinfo"
#define ENTRY_MAX_BYTES (1 << 20)
#define ID_SIZE 64

/* Each part starts with a capital. That rules out paths, and "localtime" and "right/UTC" too. */
static bool looks_like_timezone(const char *name)
{
	for (const char *at = name; *at; at++)
		if ((at == name || at[-1] == '/') && (*at < 'A' || *at > 'Z'))
			return false;
	return true;
}

/* The caller frees it. NULL if it cannot be read. */
static char *read_entry(const char *name, size_t *size)
{
	const char *directory = getenv("TZDIR"); /* as in libc */
	char *path =
		xasprintf("%s/%s", directory && *directory ? directory : USUAL_DIRECTORY, name);
	struct error unused;
	char *text = file_read(path, ENTRY_MAX_BYTES, size, &unused);

	free(path);
	return text;
}

static struct time_zone *read_timezone(const char *name)
{
	size_t size;
	char *file = looks_like_timezone(name) ? read_entry(name, &size) : NULL;
	struct time_zone *tz =
		file ? timezone_parse((struct bytes){ (uint8_t *)file, size }) : NULL;

	free(file);
	return tz;
}

/* From "L TARGET NAME" lines. Debian 13 lists the old names there, but has no files for them. */
static json_t *read_links(void)
{
	size_t size;
	char *text = read_entry("tzdata.zi", &size), *rest;
	json_t *links = json_object();

	for (char *at = text ? strstr(text, "\nL ") : NULL; at; at = strstr(rest, "\nL ")) {
		char *target = at + strlen("\nL "), *gap = target + strcspn(target, " \n");

		rest = strchrnul(gap, '\n');
		if (*gap == ' ')
			json_object_setn_new(
				links, gap + 1, rest - gap - 1, json_stringn(target, gap - target));
	}
	free(text);
	return links;
}

static struct time_zone *read_linked(const char *name)
{
	json_t *links = looks_like_timezone(name) ? read_links() : NULL;
	const char *target = json_string_value(json_object_get(links, name));
	struct time_zone *tz = target ? read_timezone(target) : NULL;

	json_decref(links);
	return tz;
}

struct time_zone *tzdata_load(const char *name, struct error *err)
{
	struct time_zone *tz =
		strcmp(name, "UTC") == 0 ? timezone_create_utc() : read_timezone(name);

	if (!tz)
		tz = read_linked(name);
	if (!tz) {
		error_format(err, ERROR_BAD_FORMAT,
			"timezone is \"%s\". Use an IANA name such as \"Asia/Bangkok\" or \"UTC\".",
			name);
		error_add_text(err, "format", "timezone");
	}
	return tz;
}

struct time_zone *tzdata_load_stored(const char *name)
{
	struct error err;
	struct time_zone *tz = tzdata_load(name, &err);

	if (!tz)
		tz = timezone_create_missing(name);
	if (!timezone_check(tz, &err))
		log_error("%s", err.message);
	return tz;
}

/* ICU keeps apart the places that tzdata links only because their clocks have agreed since 1970. */
static void find_place(const char *name, char place[ID_SIZE])
{
	UChar id[ID_SIZE], found[ID_SIZE];
	UErrorCode status = U_ZERO_ERROR;
	int32_t length = 0;

	u_strFromUTF8(id, ID_SIZE, &length, name, -1, &status);
	length = ucal_getCanonicalTimeZoneID(id, length, found, ID_SIZE, NULL, &status);
	u_strToUTF8(place, ID_SIZE - 1, NULL, found, length, &status);
	if (status != U_ZERO_ERROR)
		snprintf(place, ID_SIZE, "%s", name);
}

/* `places` leads from ICU's name for the place to the same list of old names. */
static void add_current(json_t *names, json_t *places, const char *name)
{
	char place[ID_SIZE];
	json_t *aliases = json_array();

	find_place(name, place);
	json_object_set(places, place, aliases);
	json_object_set_new(names, name, aliases);
}

json_t *tzdata_names(void)
{
	size_t size;
	char *table = read_entry("zone.tab", &size), *rest, name[ID_SIZE], place[ID_SIZE];
	json_t *names = json_object(), *places = json_object(), *links = read_links(), *target;
	const char *alias;

	add_current(names, places, "UTC");
	for (char *line = table ? strtok_r(table, "\n", &rest) : NULL; line;
		line = strtok_r(NULL, "\n", &rest))
		if (line[0] != '#' && sscanf(line, "%*s %*s %63s", name) == 1)
			add_current(names, places, name);
	json_object_foreach(links, alias, target) {
		find_place(alias, place);
		if (!json_object_get(names, alias))
			json_array_append_new(json_object_get(places, place), json_string(alias));
	}
	json_decref(links);
	json_decref(places);
	free(table);
	return names;
}

bool tzdata_check(const char *name, struct error *err)
{
	struct time_zone *tz = tzdata_load(name, err);
	bool known = tz != NULL;

	timezone_destroy(tz);
	return known;
}

/* `status` is that of the call that gave the ID. */
static char *from_windows_id(const UChar *id, int32_t length, UErrorCode status)
{
	UChar found[ID_SIZE];
	char name[ARRAY_LEN(found)];

	length = ucal_getTimeZoneIDForWindowsID(id, length, NULL, found, ARRAY_LEN(found), &status);
	u_strToUTF8(name, sizeof name, NULL, found, length, &status);
	return U_SUCCESS(status) && length > 0 ? xasprintf("%.*s", length, name) : NULL;
}

static char *from_windows_name(const char *windows)
{
	UChar wide[ID_SIZE];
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

static bool passes(const char *name, timezone_test *test, void *context)
{
	struct error unused;
	struct time_zone *tz = tzdata_load(name, &unused);
	bool passed = tz && test(tz, context);

	timezone_destroy(tz);
	return passed;
}

/* The best known zone that shares a Windows name with this one, or NULL. The caller frees it. */
static char *representative(const UChar *id)
{
	UChar windows[ID_SIZE];
	UErrorCode status = U_ZERO_ERROR;
	int32_t length = ucal_getWindowsTimeZoneID(id, -1, windows, ARRAY_LEN(windows), &status);

	return from_windows_id(windows, length, status);
}

char *tzdata_search(const char *likely, timezone_test *test, void *context)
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
