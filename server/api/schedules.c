#include <stdlib.h>
#include <string.h>

#include "server/api/handlers.h"
#include "server/control/schedules.h"
#include "server/import/ical.h"

bool handle_occurrence_patch(struct call *call)
{
	struct outcome outcome;

	return operation_change_occurrence(call->api->control, call->names[0], call->names[1],
		       call->body, &outcome, &call->err) &&
		reply_outcome(call, &outcome);
}

bool handle_occurrence_delete(struct call *call)
{
	return operation_cancel_occurrence(
		       call->api->control, call->names[0], call->names[1], &call->err) &&
		reply_nothing(call);
}

bool handle_schedule_import(struct call *call)
{
	const char *wall = call_query(call, "wall");
	struct schedule_file file = { .bytes = call->bytes,
		.charset = call_query(call, "charset") };

	if (!wall)
		return call_refuse_query(call, ERROR_MISSING, "wall",
			"wall is missing. Add ?wall=NAME, the wall that the schedules are for.");
	if (!date_order_parse(call_query(call, "date_order"), &file.date_order, &call->err))
		return false;

	json_t *report = operation_import_schedules(call->api->control, wall, file, &call->err);

	return report && reply_json(call, 200, report);
}

bool handle_wall_calendar(struct call *call)
{
	if (!call_subject(call))
		return false;

	const struct timetable *timetable =
		snapshot_screen(call->snapshot, call->names[0])->timetable;

	if (!timetable_check(timetable, &call->err))
		return false;

	char *text = ical_write(timetable, clock_calendar_us());

	exchange_respond(call->exchange, 200, "text/calendar; charset=utf-8",
		(struct bytes){ (uint8_t *)text, strlen(text) });
	free(text);
	return true;
}
