/*
 * Every change to the show passes through here, one at a time: it is checked, made ready to
 * draw, saved, and only then published. Readers take the newest snapshot and never wait on an edit.
 */
#pragma once

#include "proto/os/clock.h"
#include "proto/os/worker.h"
#include "server/render/snapshot.h"
#include "server/store/home.h"
#include "server/store/store.h"

/* Who is editing, and on what condition. */
struct terms {
	const char *author;
	/* Optional: HTTP's If-Match and If-None-Match, and the resource that they are about. */
	const char *if_match, *if_none_match;
	enum kind_id kind;
	const char *name;
};

/* A copy with other terms edits the same show, for as long as the original lasts. */
struct control {
	struct control_state *state;
	struct terms terms;
};

struct control_options {
	const struct home *home;
	const struct render_context *render;
	struct worker *jobs; /* leaves out the items that fail, and tries them again */
	const struct clocks *clocks;
	int64_t lead_us; /* how far ahead of the wall frames are drawn */
};

/* Loads the show. What the options point to must outlast it. */
struct control *control_create(struct control_options options, struct error *err);
/* Accepts NULL. */
void control_destroy(struct control *control);

/* The caller holds the result. */
const struct snapshot *control_snapshot(struct control *control);
/* The same, once it is no longer `known` or the deadline has passed. */
const struct snapshot *control_await(
	struct control *control, const struct snapshot *known, int64_t deadline_ns);
/* Who changed what: a new array of the changes below an id, the newest first. */
json_t *control_history(struct control *control, int64_t below, int limit, struct error *err);

/* Gives the join key a new secret. Nodes that have joined do not need it. */
bool control_rotate_join_key(struct control *control, struct error *err);

/* Called on the editing thread. It must be quick, and must not edit. It may hold the snapshot. */
typedef void control_watcher(void *context, const struct snapshot *snapshot);
/* Calls it now, and at each change of configuration. With STATE_VALUES, at each of values too. */
void control_watch(
	struct control *control, enum state heard, control_watcher *watcher, void *context);
void control_unwatch(struct control *control, void *context);

/* An edit in progress. No other starts until it ends. */
struct edit {
	struct control *control;
	const struct snapshot *base;
	struct show *draft;
	int64_t now_us;
	bool may_go_unsaved; /* is published even if the disk fails, and saved with the next */
	struct restoration *restoration; /* set if the draft is a backup's show */
};

/* Of the configuration, or of more than one kind of state. */
struct edit edit_begin(struct control *control);
/* An edit of values or of access alone does none of the configuration's housekeeping. */
struct edit edit_begin_for(struct control *control, enum state edited);
/* If `ok`, commits the draft; otherwise drops it. True once the change is durable and live. */
bool edit_end(struct edit *edit, bool ok, struct error *err);
