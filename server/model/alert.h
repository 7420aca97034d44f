/* An alert interrupts one wall, or all of them. Its turn on each is in that wall's queue. */
#pragma once

#include "server/items/item.h"
#include "server/resource/show.h"

#define ALERTS_MAX 200

enum alert_position {
	ALERT_FULL, /* in place of the show; the others are bands over it */
	ALERT_TOP,
	ALERT_MIDDLE,
	ALERT_BOTTOM,
};

struct alert {
	struct resource resource;
	const char *wall; /* NULL: every wall */
	const struct item *item;
	const char *playlist; /* it has this or the item */
	int duration_ms;      /* 0: until it is dismissed */
	int priority;
	bool replace;
	enum alert_position position;
	int height;     /* of a band, in pixels; 0 suits the wall */
	int brightness; /* per cent; 0 follows the wall */
};

extern const struct kind alert_kind;
SHOW_ACCESSORS(alert, struct alert, KIND_ALERT)

/* Like resource_create(), but the item's fields may also stand among the alert's own. */
struct resource *alert_create(const char *name, json_t *request, struct error *err);
/* The part of a canvas that the alert covers. */
struct rect alert_area(const struct alert *alert, int width, int height);
/* Whether a request has its item's fields beside the alert's own. */
bool alert_is_flat(const json_t *request);
