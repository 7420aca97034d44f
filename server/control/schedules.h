/* Operations on schedules, beyond those that every kind has. */
#pragma once

#include "server/control/operations.h"
#include "server/import/schedules.h"

/* The outcome is a new schedule for that one occurrence, which its series now leaves out. */
bool operation_change_occurrence(struct control *control, const char *schedule, const char *start,
	json_t *patch, struct outcome *outcome, struct error *err);
bool operation_cancel_occurrence(
	struct control *control, const char *schedule, const char *start, struct error *err);
/* Takes all of the file or none. Gives a new report, or NULL with err set. */
json_t *operation_import_schedules(
	struct control *control, const char *wall, struct schedule_file file, struct error *err);
