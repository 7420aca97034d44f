/*
 * A queue lists a wall's alerts in the order of their spans, which run back to back from one
 * instant. An edit to it restates it from the present, so the alert on a wall is a function of the
 * show and the time, with no history to replay. It has its wall's name; only the server sets it.
 */
#pragma once

#include "server/model/alert.h"
#include "server/resource/show.h"

struct queue_entry {
	const char *alert;
	int64_t shown_us; /* how much of it the wall had shown by since_us */
};

struct queue {
	struct resource resource;
	int64_t since_us;
	LIST_OF(struct queue_entry) entries;
};

extern const struct kind queue_kind;
SHOW_ACCESSORS(queue, struct queue, KIND_QUEUE)

/* The rest of an alert's time on a wall. The start is included and the end is not. */
struct alert_span {
	const struct alert *alert;
	int64_t start_us, end_us; /* INT64_MAX: not until an alert is dismissed */
	int64_t shown_us;         /* before start_us */
};

/* Fills `spans` with those that have not ended by at_us, in order, and counts them. */
size_t queue_spans(const struct show *show, const char *wall, int64_t at_us,
	struct alert_span spans[ALERTS_MAX]);
/* The span that holds the wall at an instant. With none, only end_us is set: when one starts. */
struct alert_span queue_at(const struct show *show, const char *wall, int64_t at_us);

/* Takes the alerts that are over, on every wall, out of a draft. */
void queues_sweep(struct show *draft, int64_t now_us);
/* Restates queues from now_us, with what the draft has added to `base` or taken from it. */
void queues_follow(struct show *draft, const struct show *base, int64_t now_us);
