#include "server/control/schedules.h"

#include "server/schedule/series.h"

static struct site site_of(const struct edit *edit, const struct schedule *schedule)
{
	return timetable_site(snapshot_screen(edit->base, schedule->wall)->timetable, schedule);
}

static const struct schedule *need_series(
	const struct edit *edit, const char *name, struct error *err)
{
	const struct schedule *series = show_need_schedule(edit->base->show, name, err);

	return series && timezone_check(site_of(edit, series).tz, err) ? series : NULL;
}

bool operation_change_occurrence(struct control *control, const char *schedule, const char *start,
	json_t *patch, struct outcome *outcome, struct error *err)
{
	struct edit edit = edit_begin(control);
	const struct schedule *series = need_series(&edit, schedule, err);
	const struct resource *part = series
		? series_split(edit.draft, series, site_of(&edit, series), start, patch, err)
		: NULL;

	*outcome = (struct outcome){ part ? resource_hold(part) : NULL, .created = true };
	if (edit_end(&edit, part != NULL, err))
		return true;
	resource_release(part);
	return false;
}

bool operation_cancel_occurrence(
	struct control *control, const char *schedule, const char *start, struct error *err)
{
	struct edit edit = edit_begin(control);
	const struct schedule *series = need_series(&edit, schedule, err);

	return edit_end(&edit,
		series && series_cancel(edit.draft, series, site_of(&edit, series), start, err),
		err);
}

json_t *operation_import_schedules(
	struct control *control, const char *wall, struct schedule_file file, struct error *err)
{
	struct edit edit = edit_begin(control);
	const struct wall *target = show_need_wall(edit.draft, wall, err);
	json_t *entries = json_array(), *reading = NULL, *report = NULL;

	if (target && timetable_check(snapshot_screen(edit.base, wall)->timetable, err)) {
		file.timezone = target->timezone;
		file.tz = snapshot_screen(edit.base, wall)->tz;
		file.timetable = snapshot_screen(edit.base, wall)->timetable;
		file.now_us = edit.now_us;
		reading = schedules_read(&file, entries, err);
	}
	if (reading)
		report = series_merge(edit.draft, wall, entries, err);
	if (report)
		json_object_update(report, reading);
	json_decref(reading);
	json_decref(entries);
	if (edit_end(&edit, report != NULL, err))
		return report;
	json_decref(report);
	error_append(err, " Nothing was imported.");
	return NULL;
}
