#include "server/schedule/series.h"

#include <stdlib.h>
#include <string.h>
#include <unicode/unorm2.h>
#include <unicode/ustring.h>

#include "proto/base/text.h"

#define PART_MARK "/occurrence/"
/* Leaves room in a name for " (2027-03-27T22:00:30)" or for a number. */
#define STEM_MAX_CHARS (NAME_MAX_CHARS - 30)

char *series_part_uid(const char *uid, int64_t local_us)
{
	char text[INSTANT_SIZE];

	return xasprintf("%s" PART_MARK "%s", uid, local_format(local_us, text));
}

const char *series_uid(const struct schedule *schedule)
{
	return schedule->uid ? schedule->uid : schedule->resource.name;
}

static int stem_size(const char *name)
{
	const char *end = name;

	for (int i = 0; *end && i < STEM_MAX_CHARS; i++)
		text_next(&end);
	return (int)(end - name);
}

/* `wanted`, or that with the first free number after *number. The caller frees it. */
static char *free_name(const struct show *show, const char *wanted, int *number)
{
	char *name = xstrdup(wanted);

	while (show_find_schedule(show, name)) {
		free(name);
		*number = MAX(*number, 1) + 1;
		name = xasprintf("%.*s (%d)", stem_size(wanted), wanted, *number);
	}
	return name;
}

static bool starts_elsewhere(const struct occurrence *occurrence, void *local_us)
{
	return occurrence->local_us != *(int64_t *)local_us;
}

static bool find_start(const struct schedule *schedule, struct site site, const char *text,
	int64_t *local_us, struct error *err)
{
	struct moment start;

	if (!moment_parse(text, &start))
		return error_set(err, ERROR_BAD_FORMAT, "The occurrence is \"%s\". " MOMENT_REMEDY,
			       text) ||
			error_add_text(err, "format", "moment");
	*local_us = start.local_us;

	struct scope scope = scope_of(site, *local_us - 2 * US_PER_DAY, *local_us + 2 * US_PER_DAY);

	return !schedule_each(schedule, &scope, starts_elsewhere, local_us) ||
		error_set(err, ERROR_NOT_FOUND,
			"The schedule \"%s\" has no occurrence at %s. GET its wall's occurrences to "
			"see those that it has.",
			schedule->resource.name, text);
}

static bool put_exception(
	struct show *draft, const struct schedule *schedule, int64_t local_us, struct error *err)
{
	json_t *except = json_deep_copy(json_object_get(schedule->resource.document, "except"));
	json_t *patch = json_pack("{so}", "except", except);
	struct moment start, end;

	schedule_ends_at(schedule, local_us, &start, &end);
	/* A bare date would take the day's other occurrences too. */
	if (start.anchor == ANCHOR_DATE)
		start.anchor = ANCHOR_CLOCK;
	json_array_append_new(except, moment_json(start));

	bool ok = show_put(draft, resource_patch(&schedule->resource, patch, err));

	json_decref(patch);
	return ok;
}

bool series_cancel(struct show *draft, const struct schedule *schedule, struct site site,
	const char *start, struct error *err)
{
	int64_t local_us = 0;

	return find_start(schedule, site, start, &local_us, err) &&
		put_exception(draft, schedule, local_us, err);
}

static struct resource *make_part(const struct show *draft, const struct schedule *schedule,
	int64_t local_us, struct error *err)
{
	const char *series = schedule->resource.name;
	char text[INSTANT_SIZE];
	char *wanted =
		xasprintf("%.*s (%s)", stem_size(series), series, local_format(local_us, text));
	char *name = free_name(draft, wanted, &(int){ 0 });
	char *uid = series_part_uid(series_uid(schedule), local_us);
	json_t *fields = json_deep_copy(schedule->resource.document);
	struct moment start, end;

	schedule_ends_at(schedule, local_us, &start, &end);
	json_object_update_new(fields,
		json_pack("{ss ss so so sn sn}", "name", name, "uid", uid, "start",
			moment_json(start), "end", moment_json(end), "repeat", "except"));

	struct resource *part = resource_create(KIND_SCHEDULE, name, fields, err);

	json_decref(fields);
	free(uid);
	free(name);
	free(wanted);
	return part;
}

const struct resource *series_split(struct show *draft, const struct schedule *schedule,
	struct site site, const char *start, json_t *patch, struct error *err)
{
	int64_t local_us = 0;

	if (!find_start(schedule, site, start, &local_us, err))
		return NULL;

	struct resource *part = make_part(draft, schedule, local_us, err);
	struct resource *changed = part ? resource_patch(part, patch, err) : NULL;

	resource_release(part);
	return show_put(draft, changed) && put_exception(draft, schedule, local_us, err) ? changed
											 : NULL;
}

struct merge {
	struct show *draft;
	const char *wall;
	json_t *entries; /* by uid */
	json_t *former;  /* the names of the schedules that the file replaces, by uid */
	json_t *numbers; /* the last number given to each name */
	json_t *names;
	int created, updated, unchanged;
	struct error *err;
};

static const char *text_of(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key));
}

static bool index_entries(struct merge *merge, json_t *entries)
{
	json_t *entry;
	size_t i;

	json_array_foreach(entries, i, entry) {
		json_t *twin = json_object_get(merge->entries, text_of(entry, "uid"));

		if (twin &&
			!json_equal(
				json_object_get(twin, "fields"), json_object_get(entry, "fields")))
			return error_set(merge->err, ERROR_DUPLICATE,
				"%s and %s are both called \"%s\", but differ. Give each its own name "
				"or UID.",
				text_of(twin, "where"), text_of(entry, "where"),
				text_of(entry, "uid"));
		json_object_set(merge->entries, text_of(entry, "uid"), entry);
	}
	return true;
}

static void find_former(struct merge *merge)
{
	for (size_t i = 0; i < show_count(merge->draft, KIND_SCHEDULE); i++) {
		const struct schedule *schedule = show_schedule_at(merge->draft, i);
		const char *uid = series_uid(schedule), *mark = strstr(uid, PART_MARK);
		json_t *whole = mark ? json_object_getn(merge->entries, uid, mark - uid) : NULL;

		if (strcmp(schedule->wall, merge->wall) == 0 &&
			(json_object_get(merge->entries, uid) ||
				(whole && !json_object_get(whole, "keeps_parts"))))
			json_object_set_new(
				merge->former, uid, json_string(schedule->resource.name));
	}
}

static char *choose_name(struct merge *merge, const char *uid, const char *wanted)
{
	if (text_of(merge->former, uid))
		return xstrdup(text_of(merge->former, uid));

	int number = (int)json_integer_value(json_object_get(merge->numbers, wanted));
	char *name = free_name(merge->draft, wanted, &number);

	json_object_set_new(merge->numbers, wanted, json_integer(number));
	return name;
}

/* A Mac may save an accent as a character of its own, which reads the same. */
static bool reads_alike(const char *a, const char *b)
{
	UChar x[NAME_SIZE], y[NAME_SIZE];
	int32_t x_length = 0, y_length = 0;
	UErrorCode status = U_ZERO_ERROR;

	u_strFromUTF8(x, NAME_SIZE, &x_length, a, -1, &status);
	u_strFromUTF8(y, NAME_SIZE, &y_length, b, -1, &status);
	return unorm_compare(x, x_length, y, y_length, 0, &status) == 0 && U_SUCCESS(status);
}

static bool settle_playlist(const struct merge *merge, json_t *fields)
{
	const char *name = text_of(fields, "playlist");

	if (!name || show_find(merge->draft, KIND_PLAYLIST, name))
		return true;
	for (size_t i = 0; i < show_count(merge->draft, KIND_PLAYLIST); i++) {
		const struct resource *playlist = show_at(merge->draft, KIND_PLAYLIST, i);

		if (reads_alike(playlist->name, name)) {
			json_object_set_new(fields, "playlist", json_string(playlist->name));
			return true;
		}
	}
	return error_set(merge->err, ERROR_UNKNOWN_NAME,
		       "There is no playlist \"%s\". Add it first, or name another.", name) ||
		error_add_text(merge->err, "kind", "playlist");
}

static bool put_entry(struct merge *merge, const char *uid, json_t *entry)
{
	json_t *fields = json_object_get(entry, "fields");

	if (!settle_playlist(merge, fields))
		return false;

	char *name = choose_name(merge, uid, text_of(entry, "name"));
	const struct resource *old = show_find(merge->draft, KIND_SCHEDULE, name);

	json_object_set_new(fields, "wall", json_string(merge->wall));
	if (strcmp(uid, name) != 0)
		json_object_set_new(fields, "uid", json_string(uid));

	const struct resource *schedule = resource_create(KIND_SCHEDULE, name, fields, merge->err);

	if (!old)
		merge->created++;
	else if (schedule && json_equal(old->document, schedule->document))
		merge->unchanged++;
	else
		merge->updated++;
	json_array_append_new(merge->names, json_string(name));
	json_object_del(merge->former, uid);
	free(name);
	return show_put(merge->draft, schedule);
}

static bool apply(struct merge *merge)
{
	const char *uid;
	json_t *value;

	find_former(merge);
	json_object_foreach(merge->entries, uid, value)
		if (json_is_object(json_object_get(value, "fields")) &&
			!put_entry(merge, uid, value))
			return error_prefix(merge->err, "%s: ", text_of(value, "where")) ||
				(json_object_get(value, "line") &&
					error_add_number(merge->err, "line",
						json_number_value(json_object_get(value, "line"))));
	json_object_foreach(merge->former, uid, value)
		if (!show_remove(merge->draft, KIND_SCHEDULE, json_string_value(value), merge->err))
			return false;
	return true;
}

json_t *series_merge(struct show *draft, const char *wall, json_t *entries, struct error *err)
{
	struct merge merge = { draft, wall, json_object(), json_object(), json_object(),
		json_array(), .err = err };
	json_t *report = NULL;

	if (index_entries(&merge, entries) && apply(&merge))
		report = json_pack("{si si si si sO}", "created", merge.created, "updated",
			merge.updated, "unchanged", merge.unchanged, "removed",
			(int)json_object_size(merge.former), "schedules", merge.names);
	json_decref(merge.entries);
	json_decref(merge.former);
	json_decref(merge.numbers);
	json_decref(merge.names);
	return report;
}
