/*
 * Every change to the show passes through here, one at a time: it is checked, made ready to
 * draw, saved, and only then published. Readers take the newest lineup and never wait on an edit.
 */
#pragma once

#include "server/render/lineup.h"
#include "server/store/home.h"

struct control;

/* Loads the show. `lead_us` is how far ahead of the wall frames are drawn. */
struct control *control_create(
	const struct home *home, const struct studio *studio, int64_t lead_us, struct error *err);
/* Accepts NULL. */
void control_destroy(struct control *control);

/* The caller holds the result. */
const struct lineup *control_lineup(struct control *control);

/* Called on the editing thread after each change. It must be quick, and must not edit. */
typedef void control_watcher(void *context);
void control_watch(struct control *control, control_watcher *watcher, void *context);
void control_unwatch(struct control *control, void *context);

/* An edit in progress. No other starts until it ends. */
struct edit {
	struct control *control;
	const struct lineup *base;
	struct show *draft;
	int64_t now_us;
};

struct edit edit_begin(struct control *control);
/* If `ok`, commits the draft; otherwise drops it. True once the change is durable and live. */
bool edit_end(struct edit *edit, bool ok, struct error *err);
