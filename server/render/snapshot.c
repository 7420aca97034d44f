#include "server/render/snapshot.h"

#include <stdlib.h>

struct snapshot *snapshot_create(
	struct show *show, const struct snapshot *previous, const struct render_context *render)
{
	static const struct snapshot none;
	const struct snapshot *old = previous ? previous : &none;
	unsigned changed = previous ? show_changed_kinds(previous->show, show) : ~0u;
	struct snapshot *snapshot = xcalloc(1, sizeof *snapshot);

	snapshot->show = show;
	snapshot->render = render;
	snapshot->nodes = node_map_create(show, old->nodes);
	snapshot->screens = screens_create(show, snapshot->nodes,
		(struct screens_basis){ old->show, old->nodes, old->screens }, render);

	/* An item that fails, or gets another try, changes what plays as an edit does. */
	bool configured = changed & kinds_of(STATE_CONFIGURATION) ||
		snapshot->screens->failures_version != old->screens->failures_version;

	snapshot->generation = old->generation + configured;
	snapshot->serial = old->serial + (configured || changed & kinds_of(STATE_VALUES));
	return snapshot;
}

const struct snapshot *snapshot_hold(const struct snapshot *snapshot)
{
	ref_hold(&snapshot->ref);
	return snapshot;
}

void snapshot_release(const struct snapshot *snapshot)
{
	if (!snapshot || !ref_release(&snapshot->ref))
		return;
	screens_release(snapshot->screens);
	node_map_release(snapshot->nodes);
	show_destroy(snapshot->show);
	free((void *)snapshot);
}

const struct screen *snapshot_screen(const struct snapshot *snapshot, const char *wall)
{
	return screens_find(snapshot->screens, wall, false);
}
