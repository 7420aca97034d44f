/*
 * The server-sent event stream. Each listener compares the newest show with the last one that it
 * told of, so a slow listener costs the server no queue, and hears only the net change.
 */
#include <stdio.h>
#include <stdlib.h>

#include "server/api/guard.h"
#include "server/api/handlers.h"

#define HEALTH_GAP_NS NS_PER_S
/* Short enough that a stopping server does not wait on us. */
#define WAIT_NS (200 * NS_PER_MS)

struct listener {
	struct call *call;
	FILE *out;
	int64_t health_due_ns;
};

static void put_event(struct listener *listener, const char *name, json_t *data)
{
	fprintf(listener->out, "event: %s\ndata: ", name);
	json_dumpf(data, listener->out, JSON_REAL_PRECISION(15));
	fputs("\n\n", listener->out);
	json_decref(data);
}

static bool put_change(const struct resource *before, const struct resource *after, void *context)
{
	struct listener *listener = context;
	const struct resource *subject = after ? after : before;
	const struct kind *kind = kinds[subject->kind];
	char tag[RESOURCE_TAG_SIZE];

	if (!kind->internal && (!kind->for_admins || listener->call->identity.role == ROLE_ADMIN))
		put_event(listener, "change",
			json_pack("{ss ss ss ss?}", "action", change_action(before, after), "kind",
				kind->noun, "name", subject->name, "etag",
				after ? resource_tag(after, tag) : NULL));
	return true;
}

static bool produce(void *context, FILE *out)
{
	struct listener *listener = context;
	struct call *call = listener->call;
	const struct snapshot *told = call->snapshot;

	listener->out = out;
	call->snapshot = control_await(call->api->control, told,
		MIN(clock_monotonic_ns() + WAIT_NS, listener->health_due_ns));

	/* The stream ends with the session or the token that opened it. */
	bool admitted = guard_admit(call);

	if (admitted && call->snapshot != told)
		show_each_change(told->show, call->snapshot->show, put_change, listener);
	snapshot_release(told);
	if (admitted && clock_monotonic_ns() >= listener->health_due_ns) {
		put_event(listener, "nodes",
			json_pack("{so}", "items", describe_all(call, KIND_NODE)));
		listener->health_due_ns = clock_monotonic_ns() + HEALTH_GAP_NS;
	}
	return admitted;
}

bool handle_events(struct call *call)
{
	exchange_respond_stream(call->exchange, "text/event-stream", produce,
		xmemdup(&(struct listener){ .call = call }, sizeof(struct listener)));
	return true;
}
