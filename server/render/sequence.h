/*
 * The inside of a program. A sequence is a list of items made ready for one size of canvas. An item
 * that holds others has layers, each with a sequence of its own, and no painter.
 */
#pragma once

#include "server/items/loop.h"
#include "server/model/playlist.h"
#include "server/render/painter.h"

struct layer {
	struct rect area;
	int opacity; /* per cent */
	const struct sequence *sequence;
};

/* An item that is skipped has neither a state nor layers, and takes no time. */
struct prepared_item {
	const struct item *item;
	const struct transition *transition; /* NULL for a cut */
	const struct painter *painter;
	void *state;
	LIST_OF(struct layer) layers;
};

struct sequence {
	const struct playlist *playlist; /* that the items are written in */
	const struct zone *zone;         /* NULL unless they are a zone's */
	json_t *documents;               /* of the items */
	char *path;                      /* of the items in the playlist */
	int width, height;
	struct failures *failures;
	struct prepared_item *items; /* as many as the loop has */
	struct loop loop;
	struct sequence *next; /* of those that were made together */
};

/* Makes the playlist's sequence, which owns those within it. Each is made once for each size. */
NEVER_NULL struct sequence *sequence_create(
	const struct playlist *playlist, const struct render_target *target);
void sequence_destroy(struct sequence *sequence);
/* Whether every painter can go on with its state in this show. */
bool sequence_suits(const struct sequence *sequence, const struct show *show);
void sequence_report(const struct sequence *sequence, size_t index, const struct show *show,
	const struct error *cause);
