/* A screen for each wall and each spare node. It never changes once it is published. */
#pragma once

#include "server/model/node_map.h"
#include "server/render/screen.h"

struct screens {
	struct ref ref;
	const struct screen **at; /* in screens_compare()'s order */
	size_t count;
	uint64_t failures_version; /* that they were made with */
};

/* A show, and what follows from it. */
struct screens_basis {
	const struct show *show;
	const struct node_map *nodes;
	const struct screens *screens;
};

/*
 * Makes only the screens that the changes since `before` touch. It shares the others, and if there
 * are none to make it gives before's own. `before` may be zeros. The caller holds the result.
 */
const struct screens *screens_create(const struct show *show, const struct node_map *nodes,
	struct screens_basis before, const struct render_context *render);
/* Accepts NULL. */
void screens_release(const struct screens *screens);

/* Walls before spare nodes, and then by name. Zero if both stand for the same one. */
int screens_compare(const struct screen *a, const struct screen *b);
/* The index of a wall's or a spare node's screen; or `count`, if there is none. */
size_t screens_locate(const struct screens *screens, const char *name, bool spare);
/* The screen itself, or NULL. Accepts NULL for `screens`. */
const struct screen *screens_find(const struct screens *screens, const char *name, bool spare);
