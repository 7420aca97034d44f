/* The edit: check, prepare, commit, publish. */
#include "server/control/control_state.h"

#include <string.h>

#include "server/control/machine.h"
#include "server/control/playheads.h"
#include "server/model/queue.h"

struct edit edit_begin_for(struct control *control, enum state edited)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);

	struct edit edit = {
		.control = control,
		.base = state->snapshot,
		.draft = show_draft(state->snapshot->show),
		.now_us = state->options.clocks->calendar_us(),
	};

	if (edited == STATE_CONFIGURATION)
		queues_sweep(edit.draft, edit.now_us);
	return edit;
}

struct edit edit_begin(struct control *control)
{
	return edit_begin_for(control, STATE_CONFIGURATION);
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

static bool has_no_file(const struct resource *before, const struct resource *after, void *unused)
{
	return !before || !before->file;
}

static void prune(struct control_state *state, const struct show *from, const struct show *to)
{
	if (state->pins == 0)
		files_prune(state->options.home->files_directory, from, to);
	else
		state->sweep_owed |= !show_each_change(from, to, has_no_file, NULL);
}

static bool concerns(
	const struct watch *watch, const struct snapshot *old, const struct snapshot *new)
{
	return watch->state == STATE_VALUES ? new->serial != old->serial
					    : new->generation != old->generation;
}

static void publish(struct control_state *state, const struct snapshot *snapshot)
{
	const struct snapshot *old = state->snapshot;

	pthread_mutex_lock(&state->publishing);
	state->snapshot = snapshot;
	pthread_cond_broadcast(&state->published);
	pthread_mutex_unlock(&state->publishing);
	for (size_t i = 0; i < state->watches.count; i++)
		if (concerns(&state->watches.at[i], old, snapshot))
			state->watches.at[i].watcher(state->watches.at[i].context, snapshot);
	prune(state, old->show, snapshot->show);
	snapshot_release(old);
}

static bool save(const struct edit *edit, struct error *err)
{
	struct control_state *state = edit->control->state;
	const char *author = edit->control->terms.author;
	const struct show *saved = state->saved ? state->saved : edit->base->show;
	bool ok = edit->restoration ? store_restore(state->store, state->options.home->keyring,
					      saved, edit->draft, author, edit->restoration, err)
				    : store_save(state->store, saved, edit->draft, author, err);

	if (ok) {
		show_destroy(state->saved);
		state->saved = NULL;
	} else if (edit->may_go_unsaved && !state->saved) {
		state->saved = show_draft(saved);
	}
	return ok || edit->may_go_unsaved;
}

/* Takes the draft. A backup's playheads and queues stand as they were saved, as after a restart. */
static struct snapshot *prepare(const struct edit *edit)
{
	const struct control_state *state = edit->control->state;
	const struct snapshot *base = edit->base;

	if (!edit->restoration &&
		show_changed_kinds(base->show, edit->draft) & kinds_of(STATE_CONFIGURATION))
		queues_follow(edit->draft, base->show, edit->now_us);

	struct snapshot *snapshot = snapshot_create(edit->draft, base, base->render);

	if (!edit->restoration)
		playheads_follow(snapshot, base, state->options.clocks->calendar_us(),
			state->options.lead_us);
	return snapshot;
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
		snapshot = prepare(edit);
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
