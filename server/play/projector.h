/* The frame loop. One thread draws every screen a little ahead of time, and sleeps between. */
#pragma once

#include "server/play/output.h"
#include "server/store/recorder.h"

struct projector;

struct projector *projector_create(
	struct control *control, struct link *link, struct recorder *recorder, int64_t lead_us);
/* Accepts NULL. */
void projector_destroy(struct projector *projector);

/* Whether the loop has come round since the last call. Even idle, it does four times a second. */
bool projector_has_turned(struct projector *projector);

/* Takes an input's newest picture, or NULL when it gives the wall back. Only swaps a pointer. */
void projector_feed(
	struct projector *projector, const struct input *input, const struct feed *feed);
/* Those that are on a wall. The caller clears them. */
void projector_feeds(struct projector *projector, const struct wall *wall, struct feeds *feeds);

/* A copy of a wall's newest frame, once it reflects every edit made so far. `exposure` may be NULL.
 */
struct image *projector_canvas(struct projector *projector, const char *wall,
	struct exposure *exposure, struct error *err);
