/* Prometheus's text format. A metric is a field of the objects that its group lists. */
#include <stdlib.h>

#include "server/api/handlers.h"
#include "server/link/online_set.h"
#include "server/render/failures.h"

struct metric {
	const char *name, *type, *help;
	const char *field; /* a number or a boolean; a null gives no sample */
	double scale;      /* to the base unit that the name ends in */
};

struct metric_group {
	const char *label; /* that takes each object's "name"; NULL for a lone object */
	json_t *(*list)(const struct call *call);
	const struct metric *metrics; /* ends with a row of zeros */
};

static json_t *list_build(const struct call *call)
{
	return json_pack("[{ss si}]", "name", LAMPWALL_VERSION, "one", 1);
}

static void count_failure(const struct failure *failure, void *count)
{
	*(int *)count += failure->skipped;
}

static json_t *list_server(const struct call *call)
{
	json_t *warnings = describe_warnings(call);
	int warning_count = (int)json_array_size(warnings), failing = 0;

	json_decref(warnings);
	failures_each(
		call->snapshot->render->failures, call->snapshot->show, count_failure, &failing);
	return json_pack("[{si si}]", "failing", failing, "warnings", warning_count);
}

static json_t *list_kinds(const struct call *call)
{
	json_t *items = json_array();

	for (int kind = 0; kind < KIND_COUNT; kind++)
		if (!kinds[kind]->internal && !kinds[kind]->for_admins)
			json_array_append_new(items,
				json_pack("{ss si}", "name", kinds[kind]->noun, "count",
					(int)show_count(call->snapshot->show, kind)));
	return items;
}

static json_t *list_walls(const struct call *call)
{
	int64_t now_us = clock_calendar_us();
	json_t *items = json_array(), *online = link_online(call->api->link);

	for (size_t i = 0; i < show_count(call->snapshot->show, KIND_WALL); i++) {
		const struct wall *wall = show_wall_at(call->snapshot->show, i);
		const struct screen *screen = snapshot_screen(call->snapshot, wall->resource.name);

		json_array_append_new(items,
			json_pack("{ss si si si sb sb}", "name", wall->resource.name, "panels",
				(int)wall->panels.count, "online", online_set_count(online, wall),
				"brightness", screen_brightness(screen, now_us), "frozen",
				wall->frozen, "alerting",
				screen_alert(screen, now_us).alert != NULL));
	}
	json_decref(online);
	return items;
}

static json_t *list_nodes(const struct call *call)
{
	json_t *nodes = describe_all(call, KIND_NODE), *node;
	size_t i;

	json_array_foreach(nodes, i, node)
		json_object_set_new(node, "warns",
			json_boolean(json_is_string(json_object_get(node, "warning"))));
	return nodes;
}

static json_t *list_inputs(const struct call *call)
{
	json_t *inputs = describe_all(call, KIND_INPUT), *input;
	size_t i;

	json_array_foreach(inputs, i, input)
		json_object_update(input, json_object_get(input, "status"));
	return inputs;
}

/* clang-format off */
static const struct metric_group groups[] = {
	{ "version", list_build, (const struct metric[]){
		{ "build_info", "gauge", "The server's version.", "one", 1 },
		{ 0 } } },
	{ NULL, list_server, (const struct metric[]){
		{ "failing_items", "gauge", "Items skipped as undrawable.", "failing", 1 },
		{ "warnings", "gauge", "Stored things that cannot work here.", "warnings", 1 },
		{ 0 } } },
	{ "kind", list_kinds, (const struct metric[]){
		{ "resources", "gauge", "How many are stored.", "count", 1 },
		{ 0 } } },
	{ "wall", list_walls, (const struct metric[]){
		{ "wall_panels", "gauge", "Panels on the wall.", "panels", 1 },
		{ "wall_panels_online", "gauge", "Panels whose node is online.", "online", 1 },
		{ "wall_brightness_ratio", "gauge", "The brightness in force.",
			"brightness", 1e-2 },
		{ "wall_frozen", "gauge", "1 while the picture is held.", "frozen", 1 },
		{ "wall_alerting", "gauge", "1 while an alert shows.", "alerting", 1 },
		{ 0 } } },
	{ "node", list_nodes, (const struct metric[]){
		{ "node_online", "gauge", "1 while the node is heard from.", "online", 1 },
		{ "node_warning", "gauge", "1 while the node has a warning.", "warns", 1 },
		{ "node_frames_shown_total", "counter", "Frames shown.", "frames_shown", 1 },
		{ "node_frames_late_total", "counter", "Frames shown late.", "frames_late", 1 },
		{ "node_frames_dropped_total", "counter", "Frames never shown.",
			"frames_dropped", 1 },
		{ "node_tiles_sent_total", "counter", "Tiles sent to it.", "tiles_sent", 1 },
		{ "node_sent_bytes_total", "counter", "Bytes sent to it.", "bytes_sent", 1 },
		{ "node_round_trip_seconds", "gauge", "The link's delay.", "round_trip_ms", 1e-3 },
		{ "node_clock_error_seconds", "gauge", "A bound on its clock's error.",
			"clock_error_ms", 1e-3 },
		{ "node_clock_drift_ratio", "gauge", "How fast its clock parts from the server's.",
			"clock_drift_ppm", 1e-6 },
		{ "node_refresh_hertz", "gauge", "Scans of the board each second.",
			"refresh_hz", 1 },
		{ "node_longest_line_seconds", "gauge", "The longest time on one row or column.",
			"longest_line_us", 1e-6 },
		{ 0 } } },
	{ "input", list_inputs, (const struct metric[]){
		{ "input_listening", "gauge", "1 while it is ready for packets.", "listening", 1 },
		{ "input_active", "gauge", "1 while it has a picture for its wall.", "active", 1 },
		{ "input_packets_total", "counter", "Packets received.", "packets", 1 },
		{ "input_frames_total", "counter", "Whole pictures received.", "frames", 1 },
		{ "input_malformed_total", "counter", "Packets that broke the protocol.",
			"malformed", 1 },
		{ "input_refused_total", "counter", "Packets from unlisted senders.", "refused", 1 },
		{ "input_ignored_total", "counter", "Sound packets not shown.", "ignored", 1 },
		{ 0 } } },
};
/* clang-format on */

/* A name holds no line break, which is the only other character that the format escapes. */
static void put_label(FILE *out, const char *label, const char *name)
{
	fprintf(out, "{%s=\"", label);
	for (; *name; name++)
		fprintf(out, "%s%c", *name == '"' || *name == '\\' ? "\\" : "", *name);
	fputs("\"}", out);
}

static void put_metric(FILE *out, const struct metric *metric, const char *label, json_t *items)
{
	json_t *item;
	size_t i;

	fprintf(out, "# HELP lampwall_%s %s\n# TYPE lampwall_%s %s\n", metric->name, metric->help,
		metric->name, metric->type);
	json_array_foreach(items, i, item) {
		const json_t *value = json_object_get(item, metric->field);

		if (!json_is_number(value) && !json_is_boolean(value))
			continue;
		fprintf(out, "lampwall_%s", metric->name);
		if (label)
			put_label(out, label, json_string_value(json_object_get(item, "name")));
		fprintf(out, " %.15g\n",
			json_is_true(value) ? 1 : json_number_value(value) * metric->scale);
	}
}

bool handle_metrics(struct call *call)
{
	char *text = NULL;
	size_t size = 0;
	FILE *out = open_memstream(&text, &size);

	if (!out)
		return error_set(&call->err, ERROR_UNAVAILABLE, "There is no memory. Try again.");
	for (const struct metric_group *group = groups; group < groups + ARRAY_LEN(groups);
		group++) {
		json_t *items = group->list(call);

		for (const struct metric *metric = group->metrics; metric->name; metric++)
			put_metric(out, metric, group->label, items);
		json_decref(items);
	}
	fclose(out);
	exchange_respond(call->exchange, 200, "text/plain; version=0.0.4; charset=utf-8",
		(struct bytes){ (uint8_t *)text, size });
	free(text);
	return true;
}
