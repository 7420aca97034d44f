#include "server/model/queue.h"

#include <string.h>

#include "proto/base/text.h"
#include "proto/os/clock.h"
#include "server/model/wall.h"

/* Numbers pass through a double, which is exact up to here. */
#define EXACT_MAX 9e15

static const struct shape entry_shape = {
	.noun = "an entry",
	.size = sizeof(struct queue_entry),
	.fields =
		(const struct field[]){
			{ FIELD(struct queue_entry, alert, text), .max = NAME_MAX_CHARS,
				.required = true },
			{ FIELD(struct queue_entry, shown_us, integer), .max = EXACT_MAX },
			{ 0 },
		},
};

static const struct field fields[] = {
	{ FIELD(struct queue, since_us, integer), .max = EXACT_MAX },
	{ FIELD(struct queue, entries, list), .max = ALERTS_MAX,
		.element = ELEMENT(
			struct queue_entry, object, .shape = &entry_shape, .required = true) },
	{ 0 },
};

const struct kind queue_kind = {
	.noun = "queue",
	.collection = "queues",
	.internal = true,
	.shape =
		&(const struct shape){
			.noun = "a queue", .size = sizeof(struct queue), .fields = fields },
};

/* Reads the queue against the alerts of `show`. */
static size_t list_spans(
	const struct queue *queue, const struct show *show, int64_t at_us, struct alert_span *spans)
{
	int64_t start_us = queue ? queue->since_us : 0;
	size_t count = 0;

	for (size_t i = 0; queue && i < queue->entries.count; i++) {
		const struct queue_entry *entry = &queue->entries.at[i];
		const struct alert *alert = show_find_alert(show, entry->alert);

		if (!alert)
			continue;

		int64_t end_us = alert->duration_ms && start_us != INT64_MAX
			? start_us + alert->duration_ms * US_PER_MS - entry->shown_us
			: INT64_MAX;

		if (end_us > at_us)
			spans[count++] =
				(struct alert_span){ alert, start_us, end_us, entry->shown_us };
		start_us = end_us;
	}
	return count;
}

size_t queue_spans(const struct show *show, const char *wall, int64_t at_us,
	struct alert_span spans[ALERTS_MAX])
{
	return list_spans(show_find_queue(show, wall), show, at_us, spans);
}

struct alert_span queue_at(const struct show *show, const char *wall, int64_t at_us)
{
	struct alert_span spans[ALERTS_MAX];
	size_t count = queue_spans(show, wall, at_us, spans);

	if (count == 0)
		return (struct alert_span){ .end_us = INT64_MAX };
	if (spans[0].start_us <= at_us)
		return spans[0];
	/* The clock has been set back. That must neither stretch an alert nor dismiss one. */
	for (size_t i = 0; i < count; i++)
		if (!spans[i].alert->duration_ms)
			return (struct alert_span){ spans[i].alert, 0, spans[0].start_us, 0 };
	return (struct alert_span){ .end_us = spans[0].start_us };
}

void queues_sweep(struct show *draft, int64_t now_us)
{
	json_t *live = json_object();
	struct alert_span spans[ALERTS_MAX];

	for (size_t i = 0; i < show_count(draft, KIND_QUEUE); i++)
		for (size_t n = list_spans(show_queue_at(draft, i), draft, now_us, spans); n--;)
			json_object_set(live, spans[n].alert->resource.name, json_true());
	for (size_t i = show_count(draft, KIND_ALERT); i--;) {
		const struct resource *alert = show_at(draft, KIND_ALERT, i);

		if (!json_object_get(live, alert->name))
			show_drop(draft, KIND_ALERT, alert->name);
	}
	json_decref(live);
}

/* A wall's spans while they are being rearranged. */
struct line {
	struct alert_span spans[ALERTS_MAX];
	size_t count;
};

static bool is_in(const struct show *show, const struct alert *alert)
{
	return show_find_alert(show, alert->resource.name) == alert;
}

/* Times come from the alerts of `base`: one that is now dismissed still delayed those after it. */
static void carry_over(struct line *line, const struct show *draft, const struct show *base,
	const char *wall, int64_t now_us)
{
	size_t count = list_spans(show_find_queue(draft, wall), base, now_us, line->spans);

	line->count = 0;
	for (size_t i = 0; i < count; i++) {
		struct alert_span span = line->spans[i];

		if (span.start_us < now_us)
			span.shown_us += now_us - span.start_us;
		if (is_in(draft, span.alert))
			line->spans[line->count++] = span;
	}
}

static void join(struct line *line, const struct alert *alert)
{
	while (alert->replace && line->count &&
		line->spans[line->count - 1].alert->priority <= alert->priority)
		line->count--;

	size_t place = line->count++;

	for (; place && line->spans[place - 1].alert->priority < alert->priority; place--)
		line->spans[place] = line->spans[place - 1];
	line->spans[place] = (struct alert_span){ .alert = alert };
}

static void put_queue(struct show *draft, const char *wall, const struct line *line, int64_t now_us)
{
	struct queue_entry entries[ALERTS_MAX];
	struct queue queue = { .since_us = now_us, .entries = { entries, line->count } };
	struct error unused;

	for (size_t i = 0; i < line->count; i++)
		entries[i] = (struct queue_entry){ line->spans[i].alert->resource.name,
			line->spans[i].shown_us };

	json_t *document = shape_write(queue_kind.shape, &queue);

	show_put(draft, resource_create(KIND_QUEUE, wall, document, &unused));
	json_decref(document);
}

static void follow(struct show *draft, const struct show *base, const char *wall, int64_t now_us)
{
	const struct queue *queue = show_find_queue(draft, wall);
	bool new_wall = !show_find_wall(base, wall);
	struct line line;

	carry_over(&line, draft, base, wall, now_us);

	/* Restating it would say the same, and have the wall's screen made again. */
	bool stands = queue && line.count == queue->entries.count && queue->since_us <= now_us;

	for (size_t i = 0; i < show_count(draft, KIND_ALERT); i++) {
		const struct alert *alert = show_alert_at(draft, i);

		if ((new_wall || !is_in(base, alert)) &&
			(!alert->wall || strcmp(alert->wall, wall) == 0)) {
			join(&line, alert);
			stands = false;
		}
	}
	if (!line.count)
		show_drop(draft, KIND_QUEUE, wall);
	else if (!stands)
		put_queue(draft, wall, &line, now_us);
}

void queues_follow(struct show *draft, const struct show *base, int64_t now_us)
{
	for (size_t i = show_count(draft, KIND_QUEUE); i--;) {
		const struct resource *queue = show_at(draft, KIND_QUEUE, i);

		if (!show_find_wall(draft, queue->name))
			show_drop(draft, KIND_QUEUE, queue->name);
	}
	for (size_t i = 0; i < show_count(draft, KIND_WALL); i++)
		follow(draft, base, ((const struct resource *)show_at(draft, KIND_WALL, i))->name,
			now_us);
	queues_sweep(draft, now_us);
}
