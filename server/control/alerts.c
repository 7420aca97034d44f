#include "server/control/alerts.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "server/model/queue.h"

static bool check_request(
	const struct show *show, const char *wall, json_t *request, struct error *err)
{
	json_t *given = json_object_get(request, "wall");

	if (wall && !show_need_wall(show, wall, err))
		return false;
	if (!json_is_object(request))
		return reader_refuse_type(&(struct reader){ .err = err }, request, "object",
			"Describe an alert in curly brackets.");
	return !wall || !given ||
		(json_is_string(given) && strcmp(json_string_value(given), wall) == 0) ||
		reader_refuse(&(struct reader){ .path = "wall", .err = err }, ERROR_PATH_MISMATCH,
			given, "The path names \"%s\"; remove the field, or make the two agree.",
			wall);
}

static struct resource *make_alert(const struct edit *edit, const char *wall, const char *name,
	json_t *request, struct error *err)
{
	json_t *fields = json_copy(request), *given = json_object_get(request, "name");
	char fresh[24];

	/* From the clock, so that alerts list in order and a late dismissal hits no other. */
	for (int64_t serial = edit->now_us; !name; serial++) {
		snprintf(fresh, sizeof fresh, "%" PRIx64, (uint64_t)serial);
		if (json_is_string(given))
			name = json_string_value(given);
		else if (!show_find_alert(edit->draft, fresh))
			name = fresh;
	}
	/* GET adds this, and what it gives can be sent back. */
	json_object_del(fields, "walls");
	if (wall)
		json_object_set_new(fields, "wall", json_string(wall));

	struct resource *alert = alert_create(name, fields, err);

	json_decref(fields);
	return alert;
}

bool operation_alert(struct control *control, const char *wall, const char *name, json_t *request,
	struct outcome *outcome, struct error *err)
{
	struct edit edit = edit_begin(control);
	struct resource *alert = check_request(edit.draft, wall, request, err)
		? make_alert(&edit, wall, name, request, err)
		: NULL;
	struct error none;

	if (!alert)
		return edit_end(&edit, false, err);
	/* Removed first, so that raising the same alert again starts it again. */
	outcome->created = !show_remove(edit.draft, KIND_ALERT, alert->name, &none);
	outcome->resource = alert;
	if (edit_end(&edit, show_put(edit.draft, resource_hold(alert)), err))
		return true;
	resource_release(alert);
	return false;
}

bool operation_dismiss_alerts(struct control *control, const char *wall, struct error *err)
{
	struct edit edit = edit_begin(control);
	bool ok = !wall || show_need_wall(edit.draft, wall, err);

	for (size_t i = show_count(edit.draft, KIND_QUEUE); ok && i--;) {
		const struct resource *queue = show_at(edit.draft, KIND_QUEUE, i);

		if (!wall || strcmp(queue->name, wall) == 0)
			ok = show_remove(edit.draft, KIND_QUEUE, queue->name, err);
	}
	return edit_end(&edit, ok, err);
}
