/*
 * The inside of a program. A score is a list of items made ready for one size of canvas. An item
 * that holds others has layers, each with a score of its own, and no painter.
 */
#pragma once

#include "server/items/loop.h"
#include "server/model/playlist.h"
#include "server/render/painter.h"

struct layer {
	struct rect area;
	int opacity; /* per cent */
	const struct score *score;
};

/* An item that is skipped has neither a state nor layers, and takes no time. */
struct act {
	const struct item *item;
	const struct transition *transition; /* NULL for a cut */
	const struct painter *painter;
	void *state;
	LIST_OF(struct layer) layers;
};

struct score {
	const struct playlist *playlist; /* that the items are written in */
	const struct pane *pane;         /* NULL unless they are a zone's */
	json_t *documents;               /* of the items */
	char *path;                      /* of the items in the playlist */
	int width, height;
	struct failures *failures;
	struct act *acts; /* as many as the loop has */
	struct loop loop;
	struct score *next; /* of those that were made together */
};

/* Makes the playlist's score, which owns those within it. Each is made once for each size. */
NEVER_NULL struct score *score_create(const struct playlist *playlist, const struct scene *scene);
void score_destroy(struct score *score);
/* Whether every painter can go on with its state in this show. */
bool score_suits(const struct score *score, const struct show *show);
void score_report(const struct score *score, size_t index, const struct show *show,
	const struct error *cause);
