#include "server/recordings/standby_builder.h"

#include <stdlib.h>

#include "proto/os/priority.h"
#include "server/recordings/prerender.h"

struct standby_builder {
	struct control *control;
	struct link *link;
	pthread_t thread;

	pthread_mutex_t mutex;
	pthread_cond_t wake;
	bool show_changed, stopping;

	const struct snapshot *snapshot;
	struct prerender **prerenders; /* for each screen; NULL unless it has a standby loop */
};

static void brief(struct standby_builder *builder, size_t index)
{
	const struct screen *screen = &builder->snapshot->screens.at[index];
	const struct prerender *prerender = builder->prerenders[index];
	const struct wall *wall = screen->wall;

	for (size_t i = 0; i < wall->panels.count; i++) {
		const struct panel *panel = &wall->panels.at[i];
		const struct node *node = show_find_node(screen->show, panel->node);
		struct fallback_plan plan = { .fallback.on_lost = ON_LOST_HOLD };

		if (!node)
			continue;
		if (node->takes_pixels && prerender)
			plan = prerender_plan(prerender, wall, panel);
		else if (node->takes_pixels)
			plan.fallback.on_lost = wall->on_lost;
		plan.generation = builder->snapshot->generation;
		link_set_plan(builder->link, panel->node, &plan);
	}
}

static void drop_prerenders(struct standby_builder *builder)
{
	for (size_t i = 0; builder->snapshot && i < builder->snapshot->screens.count; i++)
		prerender_destroy(builder->prerenders[i]);
	free(builder->prerenders);
	snapshot_release(builder->snapshot);
}

static struct prerender *prerender_for(struct standby_builder *builder, const struct screen *screen,
	const struct render_context *render)
{
	const struct screen *old = snapshot_counterpart(builder->snapshot, screen);
	struct prerender **kept =
		old ? &builder->prerenders[old - builder->snapshot->screens.at] : NULL;
	struct prerender *prerender = kept ? *kept : NULL;

	if (!prerender || !prerender_suits(prerender, screen, render))
		return prerender_create(screen, render);
	*kept = NULL;
	return prerender;
}

static void follow_show(struct standby_builder *builder)
{
	const struct snapshot *snapshot = control_snapshot(builder->control);
	struct prerender **prerenders =
		xcalloc(snapshot->screens.count, sizeof(struct prerender *));

	for (size_t i = 0; i < snapshot->screens.count; i++)
		if (snapshot->screens.at[i].wall->on_lost == ON_LOST_STANDBY)
			prerenders[i] =
				prerender_for(builder, &snapshot->screens.at[i], snapshot->render);
	drop_prerenders(builder);
	builder->snapshot = snapshot;
	builder->prerenders = prerenders;
	for (size_t i = 0; i < snapshot->screens.count; i++)
		brief(builder, i);
}

/* A picture for each wall in turn, so that none waits for another's long clip. False if done. */
static bool draw_more(struct standby_builder *builder)
{
	bool more = false;

	for (size_t i = 0; i < builder->snapshot->screens.count; i++) {
		struct prerender *prerender = builder->prerenders[i];

		if (!prerender || prerender_is_over(prerender))
			continue;
		prerender_step(prerender, &builder->snapshot->screens.at[i]);
		if (prerender_is_over(prerender))
			brief(builder, i);
		else
			more = true;
	}
	return more;
}

static void *run(void *context)
{
	struct standby_builder *builder = context;

	priority_batch();
	pthread_mutex_lock(&builder->mutex);
	while (!builder->stopping) {
		bool changed = builder->show_changed;

		builder->show_changed = false;
		pthread_mutex_unlock(&builder->mutex);
		if (changed)
			follow_show(builder);

		bool more = draw_more(builder);

		pthread_mutex_lock(&builder->mutex);
		if (!more && !builder->show_changed && !builder->stopping)
			pthread_cond_wait(&builder->wake, &builder->mutex);
	}
	pthread_mutex_unlock(&builder->mutex);
	return NULL;
}

static void rouse(struct standby_builder *builder, bool to_stop)
{
	pthread_mutex_lock(&builder->mutex);
	builder->show_changed = true;
	builder->stopping |= to_stop;
	pthread_cond_signal(&builder->wake);
	pthread_mutex_unlock(&builder->mutex);
}

static void show_changed(void *builder)
{
	rouse(builder, false);
}

struct standby_builder *standby_builder_create(struct control *control, struct link *link)
{
	struct standby_builder *builder = xcalloc(1, sizeof *builder);

	builder->control = control;
	builder->link = link;
	builder->show_changed = true;
	pthread_mutex_init(&builder->mutex, NULL);
	pthread_cond_init(&builder->wake, NULL);
	control_watch(control, show_changed, builder);
	builder->thread = xthread("standby", run, builder);
	return builder;
}

void standby_builder_destroy(struct standby_builder *builder)
{
	if (!builder)
		return;
	control_unwatch(builder->control, builder);
	rouse(builder, true);
	pthread_join(builder->thread, NULL);
	drop_prerenders(builder);
	free(builder);
}
