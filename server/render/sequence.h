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
	const struct resource *owner; /* the playlist or the alert that the items are written in */
	const struct zone *zone;      /* NULL unless they are a zone's */
	json_t *documents;            /* of the items */
	char *path;                   /* of the items in the owner; NULL for an alert's one */
	int width, height;
	struct failures *failures;
	struct prepared_item *items; /* as many as the loop has */
	struct loop loop;
	struct sequence *next; /* of those that were made together */
};

/* Of a playlist, or of an alert that has an item. It owns those within it, one for each size. */
NEVER_NULL struct sequence *sequence_create(
	const struct resource *owner, const struct render_target *target);
void sequence_destroy(struct sequence *sequence);
/* Whether every painter can go on with its state in this show. */
bool sequence_suits(const struct sequence *sequence, const struct show *show);
/* Adds to a set the names of the variables that it shows. */
void sequence_list_mentions(const struct sequence *sequence, json_t *names);
void sequence_report(const struct sequence *sequence, size_t index, const struct show *show,
	const struct error *cause);
