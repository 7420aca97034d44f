#include "server/recordings/standby_builder.h"

#include <stdlib.h>

#include "proto/os/mailbox.h"
#include "proto/os/priority.h"
#include "server/recordings/prerender.h"

struct standby_builder {
	struct control *control;
	struct link *link;
	struct worker *worker;
	struct job job;
	struct mailbox snapshots;

	const struct snapshot *snapshot;
	struct prerender **prerenders; /* for each screen; NULL unless it has a standby loop */
};

static void send_plans(struct standby_builder *builder, size_t index)
{
	const struct screen *screen = builder->snapshot->screens->at[index];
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
	for (size_t i = 0; builder->snapshot && i < builder->snapshot->screens->count; i++)
		prerender_destroy(builder->prerenders[i]);
	free(builder->prerenders);
	snapshot_release(builder->snapshot);
}

static struct prerender *prerender_for(struct standby_builder *builder, const struct screen *screen,
	const struct snapshot *snapshot)
{
	const struct screens *old = builder->snapshot ? builder->snapshot->screens : NULL;
	size_t index = old ? screens_locate(old, screen->wall->resource.name, false) : 0;
	struct prerender *kept = old && index < old->count ? builder->prerenders[index] : NULL;

	if (!kept || !prerender_suits(kept, screen, snapshot))
		return prerender_create(screen, snapshot);
	builder->prerenders[index] = NULL;
	return kept;
}

static void follow_show(struct standby_builder *builder, const struct snapshot *snapshot)
{
	struct prerender **prerenders =
		xcalloc(snapshot->screens->count, sizeof(struct prerender *));

	for (size_t i = 0; i < snapshot->screens->count; i++)
		if (snapshot->screens->at[i]->wall->on_lost == ON_LOST_STANDBY)
			prerenders[i] = prerender_for(builder, snapshot->screens->at[i], snapshot);
	drop_prerenders(builder);
	builder->snapshot = snapshot;
	builder->prerenders = prerenders;
	for (size_t i = 0; i < snapshot->screens->count; i++)
		send_plans(builder, i);
}

/* A picture for each wall in turn, so that none waits for another's long clip. False if done. */
static bool draw_more(struct standby_builder *builder)
{
	bool more = false;

	for (size_t i = 0; i < builder->snapshot->screens->count; i++) {
		struct prerender *prerender = builder->prerenders[i];

		if (!prerender || prerender_is_over(prerender))
			continue;
		prerender_step(prerender, builder->snapshot->screens->at[i]);
		if (prerender_is_over(prerender))
			send_plans(builder, i);
		else
			more = true;
	}
	return more;
}

static int64_t run(void *context, int64_t now_ns)
{
	struct standby_builder *builder = context;
	const struct snapshot *snapshot = mailbox_take(&builder->snapshots);

	if (!builder->snapshot)
		priority_batch();
	if (snapshot)
		follow_show(builder, snapshot);
	return builder->snapshot && draw_more(builder) ? JOB_AGAIN : JOB_IDLE;
}

static void show_changed(void *context, const struct snapshot *snapshot)
{
	struct standby_builder *builder = context;

	snapshot_release(mailbox_put(&builder->snapshots, snapshot_hold(snapshot)));
	job_wake(&builder->job);
}

struct standby_builder *standby_builder_create(struct control *control, struct link *link)
{
	struct standby_builder *builder = xcalloc(1, sizeof *builder);

	builder->control = control;
	builder->link = link;
	builder->worker = worker_create("standby");
	job_start(&builder->job, builder->worker, run, builder);
	control_watch(control, STATE_CONFIGURATION, show_changed, builder);
	return builder;
}

void standby_builder_destroy(struct standby_builder *builder)
{
	if (!builder)
		return;
	control_unwatch(builder->control, builder);
	worker_destroy(builder->worker);
	snapshot_release(mailbox_take(&builder->snapshots));
	drop_prerenders(builder);
	free(builder);
}
