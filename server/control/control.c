#include "server/control/control.h"

#include <stdlib.h>

#include "proto/base/log.h"
#include "server/control/control_state.h"
#include "server/render/failures.h"

/* An empty edit makes programs again, without the items that have failed or with those to retry. */
static int64_t follow_failures(void *context, int64_t now_ns)
{
	struct control *control = context;
	struct failures *failures = control->state->options.render->failures;
	int64_t next_ns = failures_age(failures, now_ns);
	const struct snapshot *snapshot = control_snapshot(control);
	bool behind = snapshot->screens->failures_version != failures_version(failures);

	snapshot_release(snapshot);
	if (behind) {
		struct edit edit = edit_begin(control);
		struct error err;

		edit.may_go_unsaved = true;
		if (!edit_end(&edit, true, &err))
			log_error("Cannot skip the items that have failed: %s", err.message);
	}
	return next_ns;
}

struct control *control_create(struct control_options options, struct error *err)
{
	struct store *store = store_open(options.home->directory, err);
	struct show *show = store ? store_load(store, err) : NULL;

	if (!show) {
		store_close(store);
		return NULL;
	}

	struct control *control = xcalloc(1, sizeof *control);
	struct control_state *state = control->state = xcalloc(1, sizeof *state);

	files_sweep(options.home->files_directory, show);
	control->terms.author = "server";
	state->options = options;
	state->store = store;
	state->snapshot = snapshot_create(show, NULL, options.render);
	pthread_mutex_init(&state->editing, NULL);
	pthread_mutex_init(&state->publishing, NULL);
	clock_cond_init(&state->published);
	job_start(&state->failure_retry, options.jobs, follow_failures, control);
	failures_notify(options.render->failures, &state->failure_retry);
	return control;
}

void control_destroy(struct control *control)
{
	if (!control)
		return;

	struct control_state *state = control->state;

	job_stop(&state->failure_retry);
	failures_notify(state->options.render->failures, NULL);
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

bool control_rotate_join_key(struct control *control, struct error *err)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);

	bool ok = keyring_rotate(state->options.home->keyring, err);

	/* The old key is gone by now, so the call has not failed. */
	if (ok && !store_note_rotation(state->store, control->terms.author, err))
		log_warn("The new join key is not in the record of changes. %s", err->message);
	pthread_mutex_unlock(&state->editing);
	if (ok)
		log_info("The join key has been replaced, by %s.", control->terms.author);
	return ok;
}

void control_watch(
	struct control *control, enum state heard, control_watcher *watcher, void *context)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);
	state->watches.at =
		xrealloc(state->watches.at, state->watches.count + 1, sizeof(struct watch));
	state->watches.at[state->watches.count++] = (struct watch){ heard, watcher, context };
	watcher(context, state->snapshot);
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
