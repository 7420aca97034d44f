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

struct desk {
	const struct home *home;
	int64_t lead_us;
	struct failures *failures;
	pthread_t mender;

	pthread_mutex_t editing; /* held for a whole edit; guards the next four */
	struct store *store;
	struct show *saved; /* what the store has, if that is behind the lineup */
	int pins;           /* backups being read */
	LIST_OF(struct watch) watches;

	pthread_mutex_t publishing; /* held only to take or swap the lineup */
	pthread_cond_t published;
	const struct lineup *lineup;
};

/* An empty edit makes programs again, without the items that have failed or with those to retry. */
static void *mend(void *context)
{
	struct control *control = context;
	struct desk *desk = control->desk;

	while (failures_await(desk->failures)) {
		struct edit edit = edit_begin(control);
		struct error err;

		edit.may_go_unsaved = true;
		if (!edit_end(&edit, true, &err))
			log_error("Cannot skip the items that have failed: %s", err.message);
	}
	return NULL;
}

struct control *control_create(
	const struct home *home, const struct studio *studio, int64_t lead_us, struct error *err)
{
	struct store *store = store_open(home->directory, err);
	struct show *show = store ? store_load(store, err) : NULL;

	if (!show) {
		store_close(store);
		return NULL;
	}

	struct control *control = xcalloc(1, sizeof *control);
	struct desk *desk = control->desk = xcalloc(1, sizeof *desk);

	files_sweep(home->files_directory, show);
	control->terms.author = "server";
	desk->home = home;
	desk->lead_us = lead_us;
	desk->store = store;
	desk->lineup = lineup_create(show, NULL, studio);
	pthread_mutex_init(&desk->editing, NULL);
	pthread_mutex_init(&desk->publishing, NULL);
	clock_cond_init(&desk->published);
	desk->failures = studio->failures;
	desk->mender = xthread("mender", mend, control);
	return control;
}

void control_destroy(struct control *control)
{
	if (!control)
		return;

	struct desk *desk = control->desk;

	failures_close(desk->failures);
	pthread_join(desk->mender, NULL);
	lineup_release(desk->lineup);
	show_destroy(desk->saved);
	store_close(desk->store);
	free(desk->watches.at);
	free(desk);
	free(control);
}

const struct lineup *control_await(
	struct control *control, const struct lineup *known, int64_t deadline_ns)
{
	struct desk *desk = control->desk;

	pthread_mutex_lock(&desk->publishing);
	while (desk->lineup == known &&
		clock_cond_wait(&desk->published, &desk->publishing, deadline_ns))
		continue;

	const struct lineup *lineup = lineup_hold(desk->lineup);

	pthread_mutex_unlock(&desk->publishing);
	return lineup;
}

const struct lineup *control_lineup(struct control *control)
{
	return control_await(control, NULL, 0);
}

json_t *control_history(struct control *control, int64_t below, int limit, struct error *err)
{
	pthread_mutex_lock(&control->desk->editing);

	json_t *changes = store_history(control->desk->store, below, limit, err);

	pthread_mutex_unlock(&control->desk->editing);
	return changes;
}

const struct lineup *control_pin(
	struct control *control, struct holdings *holdings, struct error *err)
{
	struct desk *desk = control->desk;

	pthread_mutex_lock(&desk->editing);
	holdings->at_us = clock_calendar_us();
	holdings->keys = keyring_keys(desk->home->keyring);
	holdings->show = desk->lineup->show;
	holdings->image = store_image(desk->store, &holdings->image_size, err);

	const struct lineup *lineup = holdings->image ? lineup_hold(desk->lineup) : NULL;

	desk->pins += lineup != NULL;
	pthread_mutex_unlock(&desk->editing);
	return lineup;
}

void control_unpin(struct control *control, const struct lineup *lineup)
{
	struct desk *desk = control->desk;

	pthread_mutex_lock(&desk->editing);
	if (--desk->pins == 0)
		files_sweep(desk->home->files_directory, desk->lineup->show);
	pthread_mutex_unlock(&desk->editing);
	lineup_release(lineup);
}

bool control_rotate_join_key(struct control *control, struct error *err)
{
	struct desk *desk = control->desk;

	pthread_mutex_lock(&desk->editing);

	bool ok = keyring_rotate(desk->home->keyring, err);

	/* The old key is gone by now, so the call has not failed. */
	if (ok && !store_note_rotation(desk->store, control->terms.author, err))
		log_warn("The new join key is not in the record of changes. %s", err->message);
	pthread_mutex_unlock(&desk->editing);
	if (ok)
		log_info("The join key has been replaced, by %s.", control->terms.author);
	return ok;
}

void control_watch(struct control *control, control_watcher *watcher, void *context)
{
	struct desk *desk = control->desk;

	pthread_mutex_lock(&desk->editing);
	desk->watches.at =
		xrealloc(desk->watches.at, desk->watches.count + 1, sizeof(struct watch));
	desk->watches.at[desk->watches.count++] = (struct watch){ watcher, context };
	pthread_mutex_unlock(&desk->editing);
}

void control_unwatch(struct control *control, void *context)
{
	struct desk *desk = control->desk;

	pthread_mutex_lock(&desk->editing);
	for (size_t i = desk->watches.count; i-- > 0;)
		if (desk->watches.at[i].context == context)
			desk->watches.at[i] = desk->watches.at[--desk->watches.count];
	pthread_mutex_unlock(&desk->editing);
}

struct edit edit_begin(struct control *control)
{
	struct desk *desk = control->desk;

	pthread_mutex_lock(&desk->editing);

	struct edit edit = {
		.control = control,
		.base = desk->lineup,
		.draft = show_draft(desk->lineup->show),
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

static void prune(const struct desk *desk, const struct show *from, const struct show *to)
{
	if (desk->pins == 0)
		files_prune(desk->home->files_directory, from, to);
}

static void publish(struct desk *desk, const struct lineup *lineup)
{
	const struct lineup *old = desk->lineup;

	pthread_mutex_lock(&desk->publishing);
	desk->lineup = lineup;
	pthread_cond_broadcast(&desk->published);
	pthread_mutex_unlock(&desk->publishing);
	for (size_t i = 0; i < desk->watches.count; i++)
		desk->watches.at[i].watcher(desk->watches.at[i].context);
	prune(desk, old->show, lineup->show);
	lineup_release(old);
}

static bool save(const struct edit *edit, struct error *err)
{
	struct desk *desk = edit->control->desk;
	const char *author = edit->control->terms.author;
	const struct show *saved = desk->saved ? desk->saved : edit->base->show;
	bool ok = edit->restoration ? store_restore(desk->store, desk->home->keyring, saved,
					      edit->draft, author, edit->restoration, err)
				    : store_save(desk->store, saved, edit->draft, author, err);

	if (ok) {
		show_destroy(desk->saved);
		desk->saved = NULL;
	} else if (edit->may_go_unsaved && !desk->saved) {
		desk->saved = show_draft(saved);
	}
	return ok || edit->may_go_unsaved;
}

bool edit_end(struct edit *edit, bool ok, struct error *err)
{
	struct desk *desk = edit->control->desk;
	const struct terms *terms = &edit->control->terms;
	const struct show *base = edit->base->show;
	struct lineup *lineup = NULL;

	ok = check_terms(terms, base, err) && ok && show_check(base, edit->draft, err) &&
		show_each_change(base, edit->draft, check_machine, err);
	if (ok) {
		/* A backup's playheads and queues stand as they were saved, as after a restart. */
		if (!edit->restoration)
			queues_follow(edit->draft, base, edit->now_us);
		lineup = lineup_create(edit->draft, edit->base, edit->base->studio);
		if (!edit->restoration)
			playheads_follow(lineup, edit->base, clock_calendar_us(), desk->lead_us);
		ok = save(edit, err);
	}
	if (ok) {
		publish(desk, lineup);
	} else {
		prune(desk, edit->draft, base);
		if (lineup)
			lineup_release(lineup);
		else
			show_destroy(edit->draft);
	}
	pthread_mutex_unlock(&desk->editing);
	return ok;
}
