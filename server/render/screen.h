/* A screen is a wall made ready to draw: every playlist that it can play is a program. */
#pragma once

#include "server/render/program.h"
#include "server/show/node.h"
#include "server/show/slot.h"
#include "server/show/zone.h"

struct screen {
	const struct show *show;
	const struct wall *wall;
	struct zone *zone; /* the wall's */
	/* Set when no wall uses this node: `wall` is then made up, and shows the node's name. */
	const struct node *spare_node;
	LIST_OF(struct program *) programs;
};

/* What is on a screen at an instant. */
struct showing {
	struct slot slot;
	const struct program *program; /* NULL when no item plays; the cue is then void */
	struct cue cue;
};

/* Both take over what still suits from `previous`, which may be NULL. */
void screen_init(struct screen *screen, const struct show *show, const struct wall *wall,
	const struct screen *previous, const struct studio *studio);
void screen_init_spare(struct screen *screen, const struct show *show, const struct node *node,
	const struct screen *previous, const struct studio *studio);
void screen_finish(struct screen *screen);

/* Any playlist at the screen's size, for a preview. The caller holds the result. */
struct program *screen_program_for(
	const struct screen *screen, const struct playlist *playlist, const struct studio *studio);

/* These two take no notice of freezing; screen_frozen_us() says which instant to ask for. */
struct showing screen_at(const struct screen *screen, int64_t at_us);
void screen_draw(const struct screen *screen, struct image *canvas, struct paint *paint);
/* 0 unless the wall is frozen. */
int64_t screen_frozen_us(const struct screen *screen);
