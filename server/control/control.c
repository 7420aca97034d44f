#include "server/control/control.h"

#include <stdlib.h>

#include "proto/clock.h"
#include "proto/log.h"
#include "server/control/machine.h"
#include "server/control/playheads.h"
#include "server/render/failures.h"
#include "server/show/queue.h"
#include "server/store/files.h"
#include "server/store/store.h"

struct watch {
	control_watcher *watcher;
	void *context;
};

struct control {
	const struct home *home;
	int64_t lead_us;
	struct failures *failures;
	pthread_t mender;

	pthread_mutex_t editing; /* held for a whole edit; guards the store and the watches */
	struct store *store;
	LIST_OF(struct watch) watches;

	pthread_mutex_t publishing; /* held only to take or swap the lineup */
	const struct lineup *lineup;
};

/* An empty edit makes programs again, without the items that have failed or with those to retry. */
static void *mend(void *context)
{
	struct control *control = context;

	while (failures_await(control->failures)) {
		struct edit edit = edit_begin(control);
		struct error err;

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

	control->home = home;
	control->lead_us = lead_us;
	control->store = store;
	control->lineup = lineup_create(show, NULL, studio);
	pthread_mutex_init(&control->editing, NULL);
	pthread_mutex_init(&control->publishing, NULL);
	control->failures = studio->failures;
	control->mender = xthread("mender", mend, control);
	return control;
}

void control_destroy(struct control *control)
{
	if (!control)
		return;
	failures_close(control->failures);
	pthread_join(control->mender, NULL);
	lineup_release(control->lineup);
	store_close(control->store);
	free(control->watches.at);
	free(control);
}

const struct lineup *control_lineup(struct control *control)
{
	pthread_mutex_lock(&control->publishing);

	const struct lineup *lineup = lineup_hold(control->lineup);

	pthread_mutex_unlock(&control->publishing);
	return lineup;
}

void control_watch(struct control *control, control_watcher *watcher, void *context)
{
	pthread_mutex_lock(&control->editing);
	control->watches.at =
		xrealloc(control->watches.at, control->watches.count + 1, sizeof(struct watch));
	control->watches.at[control->watches.count++] = (struct watch){ watcher, context };
	pthread_mutex_unlock(&control->editing);
}

void control_unwatch(struct control *control, void *context)
{
	pthread_mutex_lock(&control->editing);
	for (size_t i = control->watches.count; i-- > 0;)
		if (control->watches.at[i].context == context)
			control->watches.at[i] = control->watches.at[--control->watches.count];
	pthread_mutex_unlock(&control->editing);
}

struct edit edit_begin(struct control *control)
{
	pthread_mutex_lock(&control->editing);

	struct edit edit = {
		.control = control,
		.base = control->lineup,
		.draft = show_draft(control->lineup->show),
		.now_us = clock_calendar_us(),
	};

	queues_sweep(edit.draft, edit.now_us);
	return edit;
}

static bool check_machine(const struct resource *before, const struct resource *after, void *err)
{
	return !after || machine_check(after, err);
}

static void publish(struct control *control, const struct lineup *lineup)
{
	const struct lineup *old = control->lineup;

	pthread_mutex_lock(&control->publishing);
	control->lineup = lineup;
	pthread_mutex_unlock(&control->publishing);
	for (size_t i = 0; i < control->watches.count; i++)
		control->watches.at[i].watcher(control->watches.at[i].context);
	files_prune(control->home->files_directory, old->show, lineup->show);
	lineup_release(old);
}

bool edit_end(struct edit *edit, bool ok, struct error *err)
{
	struct control *control = edit->control;
	const struct show *base = edit->base->show;
	struct lineup *lineup = NULL;

	ok = ok && show_check(base, edit->draft, err) &&
		show_each_change(base, edit->draft, check_machine, err);
	if (ok) {
		queues_follow(edit->draft, base, edit->now_us);
		lineup = lineup_create(edit->draft, edit->base, edit->base->studio);
		playheads_follow(lineup, edit->base, clock_calendar_us(), control->lead_us);
		ok = store_save(control->store, base, edit->draft, err);
	}
	if (ok) {
		publish(control, lineup);
	} else {
		files_prune(control->home->files_directory, edit->draft, base);
		if (lineup)
			lineup_release(lineup);
		else
			show_destroy(edit->draft);
	}
	pthread_mutex_unlock(&control->editing);
	return ok;
}
