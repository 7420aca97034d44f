/* A screen is a wall made ready to draw: every playlist that it can play is a program. */
#pragma once

#include "server/model/node.h"
#include "server/render/overlay.h"
#include "server/render/program.h"
#include "server/schedule/slot.h"
#include "server/time/timezone.h"

/* Once it is published it never changes, and snapshots share it until an edit touches it. */
struct screen {
	struct ref ref;
	/* Only what it uses: its wall, nodes, schedules, playlists, alerts, queue and playhead. */
	struct show *show;
	const struct wall *wall;
	struct timetable *timetable; /* NULL for a spare node */
	const struct time_zone *tz;  /* the wall's */
	/* Set when no wall uses this node: `wall` is then made up, and shows the node's name. */
	const struct node *spare_node;
	LIST_OF(struct program *) programs;
	struct overlays overlays;
	json_t *mentions; /* the set of variables that it shows */
};

/* What is on a screen at an instant. */
struct screen_state {
	struct slot slot;
	const struct program *program; /* NULL when no item plays; the cue is then void */
	struct cue cue;
};

/*
 * Takes `own`, a draft that has the wall's schedules and nodes, and adds the rest from the show.
 * It takes over what still suits from `previous`, which may be NULL. The caller holds the result.
 */
const struct screen *screen_create(const struct wall *wall, struct show *own,
	const struct show *show, const struct screen *previous,
	const struct render_context *render);
const struct screen *screen_create_spare(
	const struct node *node, const struct render_context *render);
const struct screen *screen_hold(const struct screen *screen);
void screen_release(const struct screen *held);

/* Whether all that its programs draw on, and all that they skip, is the same in this show. */
bool screen_is_current(
	const struct screen *screen, const struct show *show, const struct render_context *render);
/* The same, and whether the show's variables leave every item as long as it was. */
bool screen_suits(
	const struct screen *screen, const struct show *show, const struct render_context *render);

/* Any playlist of the show at the screen's size, for a preview. The caller holds the result. */
struct program *screen_program_for(const struct screen *screen, const struct playlist *playlist,
	const struct show *show, const struct render_context *render);
/* Fills in what a paint takes from the screen. Its `show` is the caller's to set. */
void screen_prime(const struct screen *screen, struct paint *paint);

/* These two take no notice of freezing; screen_frozen_us() says which instant to ask for. */
struct screen_state screen_at(const struct screen *screen, int64_t at_us);
void screen_draw(const struct screen *screen, struct image *canvas, struct paint *paint);

/* screen_draw() is these layers, from the bottom. The first fills the canvas. */
void screen_draw_show(const struct screen *screen, struct image *canvas, struct paint *paint);
void screen_draw_alert(const struct screen *screen, struct image *canvas, struct paint *paint);
/* The span of the alert that is showing, as queue_at() gives it. */
struct alert_span screen_alert(const struct screen *screen, int64_t at_us);
/* Whether an alert leaves nothing to see of the layers beneath it. */
bool screen_is_covered(const struct screen *screen, int64_t at_us);
/* Per cent of full light. An alert is never dark. */
int screen_brightness(const struct screen *screen, int64_t at_us);

/* 0 unless the wall is frozen. */
int64_t screen_frozen_us(const struct screen *screen);
