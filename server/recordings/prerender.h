/*
 * A wall's standby playlist, drawn ahead of time into a file for each of its nodes. Nothing in it
 * goes out of date: clocks and countdowns are left blank, and variables show their fallbacks.
 */
#pragma once

#include "server/link/link.h"

struct prerender;

/* The screen's wall has a standby playlist. */
struct prerender *prerender_create(const struct screen *screen, const struct snapshot *snapshot);
/* Accepts NULL. */
void prerender_destroy(struct prerender *prerender);
/* Whether starting again for this screen would give the same files. */
bool prerender_suits(const struct prerender *prerender, const struct screen *screen,
	const struct snapshot *snapshot);

/* These take a screen that it suits. The first draws one more picture, which may be slow. */
void prerender_step(struct prerender *prerender, const struct screen *screen);
bool prerender_is_over(const struct prerender *prerender);
/* For the node on a panel. The fallback plan borrows its file, and has none until it is over. */
struct fallback_plan prerender_plan(
	const struct prerender *prerender, const struct wall *wall, const struct panel *panel);
