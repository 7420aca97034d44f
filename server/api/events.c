/*
 * The server-sent event stream. Each listener compares the newest show with the last one that it
 * told of, so a slow listener costs the server no queue, and hears only the net change.
 */
#include <stdio.h>
#include <string.h>

#include "server/api/guard.h"
#include "server/api/handlers.h"

/* Short enough that a stopping server does not wait on us. */
#define WAIT_NS (200 * NS_PER_MS)

struct listener {
	struct call *call;
	FILE *out;
	struct node_listener nodes;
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

static json_t *list_nodes(void *call)
{
	return describe_all(call, KIND_NODE);
}

static bool produce(void *context, FILE *out)
{
	struct listener *listener = context;
	struct call *call = listener->call;
	const struct snapshot *told = call->snapshot;

	listener->out = out;
	call->snapshot = control_await(call->api->control, told,
		MIN(clock_monotonic_ns() + WAIT_NS, listener->nodes.due_ns));

	/* The stream ends with the session or the token that opened it. */
	bool admitted = guard_admit(call);

	if (admitted && call->snapshot != told)
		show_each_change(told->show, call->snapshot->show, put_change, listener);
	snapshot_release(told);
	if (admitted)
		node_reports_tell(call->api->node_reports, &listener->nodes, clock_monotonic_ns(),
			list_nodes, call, out);
	return admitted;
}

bool handle_events(struct call *call)
{
	const char *nodes = call_query(call, "nodes");
	struct listener listener = { .call = call,
		.nodes.wants_changes = nodes && strcmp(nodes, "changes") == 0 };

	if (nodes && !listener.nodes.wants_changes && strcmp(nodes, "all") != 0)
		return error_set(
			&call->err, ERROR_INVALID, "nodes is \"%s\". Use all or changes.", nodes);
	exchange_respond_stream(
		call->exchange, "text/event-stream", produce, xmemdup(&listener, sizeof listener));
	return true;
}
