/* The top layer of a screen: its alerts, made ready to draw. */
#pragma once

#include "server/model/queue.h"
#include "server/render/program.h"

struct overlay {
	const struct alert *alert;
	struct rect area;
	struct program *program; /* for the size of the area */
	int64_t shift_us; /* of its origin, by edits that changed the length of what was playing */
};

struct overlays {
	struct overlay *at;
	size_t count;
};

/* Prepares the alerts in the wall's queue, with what still suits from `previous`, if any. */
void overlays_init(struct overlays *overlays, const char *wall, const struct render_target *target,
	const struct overlays *previous);
void overlays_finish(struct overlays *overlays);
/* NULL if there is none, or if `alert` is NULL. */
const struct overlay *overlays_find(const struct overlays *overlays, const struct alert *alert);

/* An instant at which its program starts, during this span of its alert. */
int64_t overlay_origin_us(const struct overlay *overlay, const struct alert_span *span);
/* Shifts the span's overlay, which is not yet published, to go on from where the old one is. */
void overlays_follow(const struct overlays *overlays, const struct overlays *old,
	const struct alert_span *span, int64_t now_us);

/* Draws over the canvas, from the point that the alert's span has reached. */
void overlay_draw(const struct overlay *overlay, const struct alert_span *span,
	struct image *canvas, struct paint *paint);
