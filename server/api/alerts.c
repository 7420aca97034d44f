#include "server/control/alerts.h"

#include "server/api/handlers.h"
#include "server/model/queue.h"

static json_t *describe_span(const struct alert_span *span, bool showing, int64_t at_us)
{
	int64_t shown_us = span->shown_us + (span->start_us < at_us ? at_us - span->start_us : 0);
	int duration_ms = span->alert->duration_ms;

	return json_pack("{ss so}", "state", showing ? "showing" : "waiting", "remaining_ms",
		duration_ms ? json_integer(duration_ms - shown_us / US_PER_MS) : json_null());
}

/* Adds a wall's alerts to an object of them by name, in the order of their turns. */
static void collect(json_t *alerts, const struct show *show, const char *wall, int64_t at_us)
{
	struct alert_span spans[ALERTS_MAX];
	size_t count = queue_spans(show, wall, at_us, spans);
	const struct alert *showing = queue_at(show, wall, at_us).alert;

	for (size_t i = 0; i < count; i++) {
		const struct resource *alert = &spans[i].alert->resource;
		json_t *document = json_object_get(alerts, alert->name);

		if (!document) {
			document = json_deep_copy(alert->document);
			json_object_set_new(document, "walls", json_object());
			json_object_set_new(alerts, alert->name, document);
		}
		json_object_set_new(json_object_get(document, "walls"), wall,
			describe_span(&spans[i], spans[i].alert == showing, at_us));
	}
}

/* Those that are not over, on one wall or on all. */
static json_t *live_alerts(const struct show *show, const char *wall)
{
	int64_t now_us = clock_calendar_us();
	json_t *alerts = json_object();

	if (wall)
		collect(alerts, show, wall, now_us);
	for (size_t i = 0; !wall && i < show_count(show, KIND_WALL); i++)
		collect(alerts, show, ((const struct resource *)show_at(show, KIND_WALL, i))->name,
			now_us);
	return alerts;
}

json_t *with_alert(json_t *now, const struct screen *screen, int64_t at_us)
{
	struct alert_span span = screen_alert(screen, at_us);
	json_t *alert = span.alert ? json_deep_copy(span.alert->resource.document) : json_null();

	if (span.alert) {
		json_object_update_new(alert, describe_span(&span, true, at_us));
		json_object_set_new(now, "reason", json_string("alert"));
	}
	json_object_set_new(now, "alert", alert);
	return now;
}

bool handle_alert_list(struct call *call)
{
	if (call->names[0] && !call_subject(call))
		return false;

	json_t *alerts = live_alerts(call->snapshot->show, call->names[0]);
	json_t *items = json_array(), *alert;
	const char *name;

	json_object_foreach(alerts, name, alert)
		json_array_append(items, alert);
	json_decref(alerts);
	return reply_list(call, items);
}

bool handle_alert_get(struct call *call)
{
	json_t *alerts = live_alerts(call->snapshot->show, NULL);
	json_t *alert = json_incref(json_object_get(alerts, call->names[0]));

	json_decref(alerts);
	if (!alert)
		return error_set(&call->err, ERROR_NOT_FOUND,
			"There is no alert \"%s\"; it may be over. GET /api/v1/alerts lists those "
			"that are showing or waiting.",
			call->names[0]);
	return reply_json(call, 200, alert);
}

bool handle_alert_raise(struct call *call)
{
	bool on_wall = call->route->kind == KIND_WALL;
	struct outcome outcome;

	if (operation_alert(call->api->control, on_wall ? call->names[0] : NULL,
		    on_wall ? NULL : call->names[0], call->body, &outcome, &call->err))
		return reply_outcome(call, &outcome);
	/* The checks against the show and the machine see the alert as it is stored. */
	if (alert_is_flat(call->body))
		error_point_from(&call->err, "/item");
	return false;
}

bool handle_alerts_dismiss(struct call *call)
{
	return operation_dismiss_alerts(call->api->control, call->names[0], &call->err) &&
		reply_nothing(call);
}
