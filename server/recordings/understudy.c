#include "server/recordings/understudy.h"

#include <stdlib.h>

#include "proto/os/priority.h"
#include "server/recordings/prerender.h"

struct understudy {
	struct control *control;
	struct link *link;
	pthread_t thread;

	pthread_mutex_t mutex;
	pthread_cond_t wake;
	bool show_changed, stopping;

	const struct snapshot *snapshot;
	struct prerender **prerenders; /* for each screen; NULL unless it has a standby loop */
};

static void brief(struct understudy *understudy, size_t index)
{
	const struct screen *screen = &understudy->snapshot->screens.at[index];
	const struct prerender *prerender = understudy->prerenders[index];
	const struct wall *wall = screen->wall;

	for (size_t i = 0; i < wall->panels.count; i++) {
		const struct panel *panel = &wall->panels.at[i];
		const struct node *node = show_find(screen->show, KIND_NODE, panel->node);
		struct briefing briefing = { .fallback.on_lost = ON_LOST_HOLD };

		if (!node)
			continue;
		if (node->takes_pixels && prerender)
			briefing = prerender_briefing(prerender, wall, panel);
		else if (node->takes_pixels)
			briefing.fallback.on_lost = wall->on_lost;
		briefing.generation = understudy->snapshot->generation;
		link_brief(understudy->link, panel->node, &briefing);
	}
}

static void drop_prerenders(struct understudy *understudy)
{
	for (size_t i = 0; understudy->snapshot && i < understudy->snapshot->screens.count; i++)
		prerender_destroy(understudy->prerenders[i]);
	free(understudy->prerenders);
	snapshot_release(understudy->snapshot);
}

static struct prerender *prerender_for(
	struct understudy *understudy, const struct screen *screen, const struct studio *studio)
{
	const struct screen *old = snapshot_counterpart(understudy->snapshot, screen);
	struct prerender **kept =
		old ? &understudy->prerenders[old - understudy->snapshot->screens.at] : NULL;
	struct prerender *prerender = kept ? *kept : NULL;

	if (!prerender || !prerender_suits(prerender, screen, studio))
		return prerender_create(screen, studio);
	*kept = NULL;
	return prerender;
}

static void follow_show(struct understudy *understudy)
{
	const struct snapshot *snapshot = control_snapshot(understudy->control);
	struct prerender **prerenders =
		xcalloc(snapshot->screens.count, sizeof(struct prerender *));

	for (size_t i = 0; i < snapshot->screens.count; i++)
		if (snapshot->screens.at[i].wall->on_lost == ON_LOST_STANDBY)
			prerenders[i] = prerender_for(
				understudy, &snapshot->screens.at[i], snapshot->studio);
	drop_prerenders(understudy);
	understudy->snapshot = snapshot;
	understudy->prerenders = prerenders;
	for (size_t i = 0; i < snapshot->screens.count; i++)
		brief(understudy, i);
}

/* A picture for each wall in turn, so that none waits for another's long clip. False if done. */
static bool draw_more(struct understudy *understudy)
{
	bool more = false;

	for (size_t i = 0; i < understudy->snapshot->screens.count; i++) {
		struct prerender *prerender = understudy->prerenders[i];

		if (!prerender || prerender_is_over(prerender))
			continue;
		prerender_step(prerender, &understudy->snapshot->screens.at[i]);
		if (prerender_is_over(prerender))
			brief(understudy, i);
		else
			more = true;
	}
	return more;
}

static void *run(void *context)
{
	struct understudy *understudy = context;

	priority_batch();
	pthread_mutex_lock(&understudy->mutex);
	while (!understudy->stopping) {
		bool changed = understudy->show_changed;

		understudy->show_changed = false;
		pthread_mutex_unlock(&understudy->mutex);
		if (changed)
			follow_show(understudy);

		bool more = draw_more(understudy);

		pthread_mutex_lock(&understudy->mutex);
		if (!more && !understudy->show_changed && !understudy->stopping)
			pthread_cond_wait(&understudy->wake, &understudy->mutex);
	}
	pthread_mutex_unlock(&understudy->mutex);
	return NULL;
}

static void rouse(struct understudy *understudy, bool to_stop)
{
	pthread_mutex_lock(&understudy->mutex);
	understudy->show_changed = true;
	understudy->stopping |= to_stop;
	pthread_cond_signal(&understudy->wake);
	pthread_mutex_unlock(&understudy->mutex);
}

static void show_changed(void *understudy)
{
	rouse(understudy, false);
}

struct understudy *understudy_create(struct control *control, struct link *link)
{
	struct understudy *understudy = xcalloc(1, sizeof *understudy);

	understudy->control = control;
	understudy->link = link;
	understudy->show_changed = true;
	pthread_mutex_init(&understudy->mutex, NULL);
	pthread_cond_init(&understudy->wake, NULL);
	control_watch(control, show_changed, understudy);
	understudy->thread = xthread("understudy", run, understudy);
	return understudy;
}

void understudy_destroy(struct understudy *understudy)
{
	if (!understudy)
		return;
	control_unwatch(understudy->control, understudy);
	rouse(understudy, true);
	pthread_join(understudy->thread, NULL);
	drop_prerenders(understudy);
	free(understudy);
}
