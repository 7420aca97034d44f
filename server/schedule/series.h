/* Edits that span a schedule and the occurrences that were split off from it. */
#pragma once

#include "server/schedule/timetable.h"

/* The uid of an occurrence that was split off from this series. The caller frees it. */
char *series_part_uid(const char *uid, int64_t local_us);
/* A schedule's uid, or else its name. */
const char *series_uid(const struct schedule *schedule);

/* Both take the start of an occurrence as the API lists it. `site` is the schedule's. */
bool series_cancel(struct show *draft, const struct schedule *schedule, struct site site,
	const char *start, struct error *err);
/* Makes the occurrence a schedule of its own, with a patch applied. The draft owns the result. */
const struct resource *series_split(struct show *draft, const struct schedule *schedule,
	struct site site, const char *start, json_t *patch, struct error *err);

/*
 * Puts imported schedules on a wall, each in place of the one with its uid and of that one's parts.
 * An entry is {"uid", "name": the one to prefer, "where": for errors, "fields": null to remove it},
 * with "keeps_parts" if it only amends a series.
 * Gives a new {"created", "updated", "unchanged", "removed", "schedules"}, or NULL with err set.
 */
json_t *series_merge(struct show *draft, const char *wall, json_t *entries, struct error *err);
