#include "server/api/node_reports.h"

#include <stdlib.h>
#include <string.h>

#include "proto/os/clock.h"

#define REPORT_GAP_NS NS_PER_S
/* The dashboard warns above this, and counts on hearing of each crossing. */
#define CLOCK_ERROR_LIMIT_MS 5
#define WHOLE_FORMAT JSON_REAL_PRECISION(15)
#define CHANGES_FORMAT (JSON_REAL_PRECISION(15) | JSON_COMPACT)

/* The last reports in which a node was to be sent whole, and its measurements were. */
struct news {
	uint64_t whole_in, measured_in;
};

struct node_reports {
	pthread_mutex_t mutex; /* over all that follows */
	uint64_t number;
	int64_t due_ns;
	json_t *nodes;
	struct news *news; /* of each of those */
	char *text;        /* of the whole list; NULL until a listener needs it */
	size_t turn;       /* where the rotation goes on */

	/* Only the last deletions are kept. A listener that missed earlier ones starts afresh. */
	json_t *deleted;
	uint64_t deleted_in, forgotten_in;
};

static bool differs(double before, double after)
{
	return before != after;
}

/* The node has restarted. */
static bool falls(double before, double after)
{
	return after < before;
}

static bool crosses_clock_limit(double before, double after)
{
	return (before > CLOCK_ERROR_LIMIT_MS) != (after > CLOCK_ERROR_LIMIT_MS);
}

/* The fields that move by themselves. Any other is state, whose every change is sent. */
static const struct measurement {
	const char *name;
	bool (*is_urgent)(double before, double after); /* optional */
} measurements[] = {
	{ "frames_shown", falls },
	{ "frames_late", differs },
	{ "frames_dropped", differs },
	{ "tiles_sent", NULL },
	{ "bytes_sent", NULL },
	{ "round_trip_ms", NULL },
	{ "clock_error_ms", crosses_clock_limit },
	{ "clock_drift_ppm", NULL },
	{ "refresh_hz", NULL },
	{ "longest_line_us", NULL },
	{ "ghost_ns", NULL },
};

static bool is_measurement(const char *field)
{
	for (size_t i = 0; i < ARRAY_LEN(measurements); i++)
		if (strcmp(measurements[i].name, field) == 0)
			return true;
	return false;
}

static bool state_differs(const json_t *before, json_t *after)
{
	const char *field;
	json_t *value;

	json_object_foreach(after, field, value)
		if (!json_equal(value, json_object_get(before, field)) && !is_measurement(field))
			return true;
	return false;
}

static bool has_urgent_measurement(const json_t *before, const json_t *after)
{
	for (size_t i = 0; i < ARRAY_LEN(measurements); i++) {
		const struct measurement *row = &measurements[i];

		if (row->is_urgent &&
			row->is_urgent(json_number_value(json_object_get(before, row->name)),
				json_number_value(json_object_get(after, row->name))))
			return true;
	}
	return false;
}

static json_t *measurements_of(const json_t *node)
{
	json_t *item = json_pack("{sO}", "name", json_object_get(node, "name"));

	for (size_t i = 0; i < ARRAY_LEN(measurements); i++)
		json_object_set(
			item, measurements[i].name, json_object_get(node, measurements[i].name));
	return item;
}

/* As strcmp() of their names. The NULL past the end of a list comes last. */
static int compare_nodes(const json_t *a, const json_t *b)
{
	if (!a || !b)
		return !a - !b;
	return strcmp(json_string_value(json_object_get(a, "name")),
		json_string_value(json_object_get(b, "name")));
}

static struct news news_of(struct news old, const json_t *before, json_t *after, uint64_t number)
{
	return (struct news){
		.whole_in = state_differs(before, after) ? number : old.whole_in,
		.measured_in = has_urgent_measurement(before, after) ? number : old.measured_in,
	};
}

/* Takes the new list, and walks it beside the last. */
static void replace_nodes(struct node_reports *reports, json_t *nodes)
{
	struct news *news = xcalloc(json_array_size(nodes) + 1, sizeof *news);
	json_t *deleted = json_array();

	for (size_t was = 0, is = 0;
		was < json_array_size(reports->nodes) || is < json_array_size(nodes);) {
		json_t *before = json_array_get(reports->nodes, was);
		json_t *after = json_array_get(nodes, is);
		int order = compare_nodes(before, after);

		if (order < 0)
			json_array_append(deleted, json_object_get(before, "name"));
		else if (order > 0)
			news[is].whole_in = reports->number;
		else
			news[is] = news_of(reports->news[was], before, after, reports->number);
		was += order <= 0;
		is += order >= 0;
	}
	if (json_array_size(deleted) > 0) {
		json_array_clear(reports->deleted);
		json_array_extend(reports->deleted, deleted);
		reports->forgotten_in = reports->deleted_in;
		reports->deleted_in = reports->number;
	}
	json_decref(deleted);
	json_decref(reports->nodes);
	free(reports->news);
	free(reports->text);
	reports->nodes = nodes;
	reports->news = news;
	reports->text = NULL;
}

static void rotate(struct node_reports *reports)
{
	size_t count = json_array_size(reports->nodes), spent = 0;

	for (size_t i = 0; i < count; i++, reports->turn++) {
		reports->turn %= count;

		json_t *item = measurements_of(json_array_get(reports->nodes, reports->turn));

		spent += json_dumpb(item, NULL, 0, CHANGES_FORMAT) + strlen(",");
		json_decref(item);
		if (spent > NODE_REPORTS_ROTATION_BYTES)
			return;
		reports->news[reports->turn].measured_in = reports->number;
	}
}

static void put_whole(struct node_reports *reports, FILE *out)
{
	if (!reports->text)
		reports->text = json_dumps(reports->nodes, WHOLE_FORMAT);
	fprintf(out, "event: nodes\ndata: {\"items\": %s}\n\n", reports->text);
}

static void put_changes(const struct node_reports *reports, uint64_t heard, FILE *out)
{
	json_t *items = json_array(), *node;
	size_t i;

	json_array_foreach(reports->nodes, i, node) {
		if (reports->news[i].whole_in > heard)
			json_array_append(items, node);
		else if (reports->news[i].measured_in > heard)
			json_array_append_new(items, measurements_of(node));
	}

	json_t *data = json_pack("{so so}", "deleted",
		reports->deleted_in > heard ? json_incref(reports->deleted) : json_array(), "items",
		items);

	fputs("event: node_changes\ndata: ", out);
	json_dumpf(data, out, CHANGES_FORMAT);
	fputs("\n\n", out);
	json_decref(data);
}

void node_reports_tell(struct node_reports *reports, struct node_listener *listener, int64_t now_ns,
	node_lister *list, void *context, FILE *out)
{
	if (now_ns < listener->due_ns)
		return;
	pthread_mutex_lock(&reports->mutex);
	if (now_ns >= reports->due_ns) {
		reports->number++;
		reports->due_ns = now_ns + REPORT_GAP_NS;
		replace_nodes(reports, list(context));
		rotate(reports);
	}
	if (listener->wants_changes && listener->heard > 0 &&
		listener->heard >= reports->forgotten_in)
		put_changes(reports, listener->heard, out);
	else
		put_whole(reports, out);
	listener->heard = reports->number;
	listener->due_ns = reports->due_ns;
	pthread_mutex_unlock(&reports->mutex);
}

struct node_reports *node_reports_create(void)
{
	struct node_reports *reports = xcalloc(1, sizeof *reports);

	pthread_mutex_init(&reports->mutex, NULL);
	reports->deleted = json_array();
	return reports;
}

void node_reports_destroy(struct node_reports *reports)
{
	if (!reports)
		return;
	pthread_mutex_destroy(&reports->mutex);
	json_decref(reports->nodes);
	json_decref(reports->deleted);
	free(reports->news);
	free(reports->text);
	free(reports);
}
