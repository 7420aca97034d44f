#include "server/control/control.h"

#include <stdlib.h>
#include <string.h>

#include "proto/base/log.h"
#include "proto/os/clock.h"
#include "server/control/machine.h"
#include "server/control/playheads.h"
#include "server/model/queue.h"
#include "server/render/failures.h"

struct watch {
	control_watcher *watcher;
	void *context;
};

struct control_state {
	const struct home *home;
	int64_t lead_us;
	struct failures *failures;
	pthread_t failure_retry;

	pthread_mutex_t editing; /* held for a whole edit; guards the next four */
	struct store *store;
	struct show *saved; /* what the store has, if that is behind the snapshot */
	int pins;           /* backups being read */
	LIST_OF(struct watch) watches;

	pthread_mutex_t publishing; /* held only to take or swap the snapshot */
	pthread_cond_t published;
	const struct snapshot *snapshot;
};

/* An empty edit makes programs again, without the items that have failed or with those to retry. */
static void *mend(void *context)
{
	struct control *control = context;
	struct control_state *state = control->state;

	while (failures_await(state->failures)) {
		struct edit edit = edit_begin(control);
		struct error err;

		edit.may_go_unsaved = true;
		if (!edit_end(&edit, true, &err))
			log_error("Cannot skip the items that have failed: %s", err.message);
	}
	return NULL;
}

struct control *control_create(const struct home *home, const struct render_context *render,
	int64_t lead_us, struct error *err)
{
	struct store *store = store_open(home->directory, err);
	struct show *show = store ? store_load(store, err) : NULL;

	if (!show) {
		store_close(store);
		return NULL;
	}

	struct control *control = xcalloc(1, sizeof *control);
	struct control_state *state = control->state = xcalloc(1, sizeof *state);

	files_sweep(home->files_directory, show);
	control->terms.author = "server";
	state->home = home;
	state->lead_us = lead_us;
	state->store = store;
	state->snapshot = snapshot_create(show, NULL, render);
	pthread_mutex_init(&state->editing, NULL);
	pthread_mutex_init(&state->publishing, NULL);
	clock_cond_init(&state->published);
	state->failures = render->failures;
	state->failure_retry = xthread("failure retry", mend, control);
	return control;
}

void control_destroy(struct control *control)
{
	if (!control)
		return;

	struct control_state *state = control->state;

	failures_close(state->failures);
	pthread_join(state->failure_retry, NULL);
	snapshot_release(state->snapshot);
	show_destroy(state->saved);
	store_close(state->store);
	free(state->watches.at);
	free(state);
	free(control);
}

const struct snapshot *control_await(
	struct control *control, const struct snapshot *known, int64_t deadline_ns)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->publishing);
	while (state->snapshot == known &&
		clock_cond_wait(&state->published, &state->publishing, deadline_ns))
		continue;

	const struct snapshot *snapshot = snapshot_hold(state->snapshot);

	pthread_mutex_unlock(&state->publishing);
	return snapshot;
}

const struct snapshot *control_snapshot(struct control *control)
{
	return control_await(control, NULL, 0);
}

json_t *control_history(struct control *control, int64_t below, int limit, struct error *err)
{
	pthread_mutex_lock(&control->state->editing);

	json_t *changes = store_history(control->state->store, below, limit, err);

	pthread_mutex_unlock(&control->state->editing);
	return changes;
}

const struct snapshot *control_pin(
	struct control *control, struct backup_contents *contents, struct error *err)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);
	contents->at_us = clock_calendar_us();
	contents->keys = keyring_keys(state->home->keyring);
	contents->show = state->snapshot->show;
	contents->image = store_image(state->store, &contents->image_size, err);

	const struct snapshot *snapshot = contents->image ? snapshot_hold(state->snapshot) : NULL;

	state->pins += snapshot != NULL;
	pthread_mutex_unlock(&state->editing);
	return snapshot;
}

void control_unpin(struct control *control, const struct snapshot *snapshot)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);
	if (--state->pins == 0)
		files_sweep(state->home->files_directory, state->snapshot->show);
	pthread_mutex_unlock(&state->editing);
	snapshot_release(snapshot);
}

bool control_rotate_join_key(struct control *control, struct error *err)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);

	bool ok = keyring_rotate(state->home->keyring, err);

	/* The old key is gone by now, so the call has not failed. */
	if (ok && !store_note_rotation(state->store, control->terms.author, err))
		log_warn("The new join key is not in the record of changes. %s", err->message);
	pthread_mutex_unlock(&state->editing);
	if (ok)
		log_info("The join key has been replaced, by %s.", control->terms.author);
	return ok;
}

void control_watch(struct control *control, control_watcher *watcher, void *context)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);
	state->watches.at =
		xrealloc(state->watches.at, state->watches.count + 1, sizeof(struct watch));
	state->watches.at[state->watches.count++] = (struct watch){ watcher, context };
	pthread_mutex_unlock(&state->editing);
}

void control_unwatch(struct control *control, void *context)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);
	for (size_t i = state->watches.count; i-- > 0;)
		if (state->watches.at[i].context == context)
			state->watches.at[i] = state->watches.at[--state->watches.count];
	pthread_mutex_unlock(&state->editing);
}

struct edit edit_begin(struct control *control)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);

	struct edit edit = {
		.control = control,
		.base = state->snapshot,
		.draft = show_draft(state->snapshot->show),
		.now_us = clock_calendar_us(),
	};

	queues_sweep(edit.draft, edit.now_us);
	return edit;
}

static bool check_machine(const struct resource *before, const struct resource *after, void *err)
{
	return !after || machine_check(after, before, err);
}

static bool is_listed(const char *tags, const struct resource *resource)
{
	char tag[RESOURCE_TAG_SIZE];

	return resource && (strcmp(tags, "*") == 0 || strstr(tags, resource_tag(resource, tag)));
}

static bool check_terms(const struct terms *terms, const struct show *show, struct error *err)
{
	const struct resource *subject = show_find(show, terms->kind, terms->name);

	if (terms->if_match && terms->name && !is_listed(terms->if_match, subject))
		return error_set(err, ERROR_STALE,
			"The %s \"%s\" has been %s since you read it: If-Match is not its ETag. "
			"Read it again, and redo your change.",
			kinds[terms->kind]->noun, terms->name, subject ? "changed" : "deleted");
	return !terms->if_none_match || !is_listed(terms->if_none_match, subject) ||
		error_set(err, ERROR_STALE, "There is already a %s \"%s\". Choose another name.",
			kinds[terms->kind]->noun, terms->name);
}

static void prune(const struct control_state *state, const struct show *from, const struct show *to)
{
	if (state->pins == 0)
		files_prune(state->home->files_directory, from, to);
}

static void publish(struct control_state *state, const struct snapshot *snapshot)
{
	const struct snapshot *old = state->snapshot;

	pthread_mutex_lock(&state->publishing);
	state->snapshot = snapshot;
	pthread_cond_broadcast(&state->published);
	pthread_mutex_unlock(&state->publishing);
	for (size_t i = 0; i < state->watches.count; i++)
		state->watches.at[i].watcher(state->watches.at[i].context);
	prune(state, old->show, snapshot->show);
	snapshot_release(old);
}

static bool save(const struct edit *edit, struct error *err)
{
	struct control_state *state = edit->control->state;
	const char *author = edit->control->terms.author;
	const struct show *saved = state->saved ? state->saved : edit->base->show;
	bool ok = edit->restoration ? store_restore(state->store, state->home->keyring, saved,
					      edit->draft, author, edit->restoration, err)
				    : store_save(state->store, saved, edit->draft, author, err);

	if (ok) {
		show_destroy(state->saved);
		state->saved = NULL;
	} else if (edit->may_go_unsaved && !state->saved) {
		state->saved = show_draft(saved);
	}
	return ok || edit->may_go_unsaved;
}

bool edit_end(struct edit *edit, bool ok, struct error *err)
{
	struct control_state *state = edit->control->state;
	const struct terms *terms = &edit->control->terms;
	const struct show *base = edit->base->show;
	struct snapshot *snapshot = NULL;

	ok = check_terms(terms, base, err) && ok && show_check(base, edit->draft, err) &&
		show_each_change(base, edit->draft, check_machine, err);
	if (ok) {
		/* A backup's playheads and queues stand as they were saved, as after a restart. */
		if (!edit->restoration)
			queues_follow(edit->draft, base, edit->now_us);
		snapshot = snapshot_create(edit->draft, edit->base, edit->base->render);
		if (!edit->restoration)
			playheads_follow(snapshot, edit->base, clock_calendar_us(), state->lead_us);
		ok = save(edit, err);
	}
	if (ok) {
		publish(state, snapshot);
	} else {
		prune(state, edit->draft, base);
		if (snapshot)
			snapshot_release(snapshot);
		else
			show_destroy(edit->draft);
	}
	pthread_mutex_unlock(&state->editing);
	return ok;
}
