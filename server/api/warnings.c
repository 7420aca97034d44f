/* Things that were sound when they were stored, and cannot work on this machine as it is now. */
#include "server/api/handlers.h"

static void warn_of_timezone(
	json_t *items, const struct resource *subject, const struct time_zone *tz)
{
	struct error err;

	if (!timezone_check(tz, &err))
		json_array_append_new(items,
			json_pack("{ss ss ss}", "kind", kinds[subject->kind]->noun, "name",
				subject->name, "detail", err.message));
}

json_t *describe_warnings(const struct call *call)
{
	const struct snapshot *snapshot = call->snapshot;
	json_t *items = json_array();

	for (size_t i = 0; i < show_count(snapshot->show, KIND_SCHEDULE); i++) {
		const struct schedule *schedule = show_schedule_at(snapshot->show, i);

		if (schedule->timezone)
			warn_of_timezone(items, &schedule->resource,
				timetable_site(snapshot_screen(snapshot, schedule->wall)->timetable,
					schedule)
					.tz);
	}
	for (size_t i = 0; i < show_count(snapshot->show, KIND_WALL); i++) {
		const struct resource *wall = show_at(snapshot->show, KIND_WALL, i);

		warn_of_timezone(items, wall, snapshot_screen(snapshot, wall->name)->tz);
	}
	return items;
}

bool handle_warning_list(struct call *call)
{
	return reply_list_by(call, describe_warnings(call), (struct list_key){ "kind", "name" });
}
