#include "server/control/restore.h"

#include <string.h>

#include "server/model/node.h"
#include "server/store/sql.h"

static bool comes_from_backup(const struct restore_request *request, enum kind_id kind)
{
	/* A backup's sessions may have been signed out since. */
	return kind != KIND_SESSION && !(kind == KIND_NODE && request->keep_nodes);
}

/* The backup would let this node in again. */
static bool is_revoked_since(const struct backup *backup, const struct node *node)
{
	const struct node *then = show_find_node(backup->show, node->resource.name);

	return node->revoked && then && !then->revoked &&
		strcmp(then->public_key, node->public_key) == 0;
}

/* Revoking a node retired the join key that it knows, which is the one in an earlier backup. */
static bool keys_stay(const struct restore_request *request, const struct show *base)
{
	if (request->keep_nodes)
		return true;
	if (memcmp(request->server_key, request->backup->keys.link.public_key, KEY_SIZE) != 0)
		return false;
	for (size_t i = 0; i < show_count(base, KIND_NODE); i++)
		if (is_revoked_since(request->backup, show_node_at(base, i)))
			return true;
	return false;
}

static bool stays(const struct restore_request *request, const struct resource *resource)
{
	const struct identity *caller = request->caller;

	if (resource->kind == KIND_SESSION)
		return strcmp(((const struct session *)resource)->proof, caller->proof) == 0;
	if (resource->kind == KIND_NODE &&
		is_revoked_since(request->backup, (const struct node *)resource))
		return true;
	return !comes_from_backup(request, resource->kind) ||
		(resource->kind == caller->kind && strcmp(resource->name, caller->name) == 0);
}

/* What has not changed is shared with `base`, so that it plays on undisturbed. */
static struct show *compose(const struct restore_request *request, const struct show *base)
{
	const struct show *saved = request->backup->show;
	struct show *draft = show_draft(NULL);

	for (int kind = 0; kind < KIND_COUNT; kind++) {
		for (size_t i = 0; comes_from_backup(request, kind) && i < show_count(saved, kind);
			i++) {
			const struct resource *then = show_at(saved, kind, i);
			const struct resource *now = show_find(base, kind, then->name);
			bool same = now && json_equal(now->document, then->document);

			show_put(draft, resource_hold(same ? now : then));
		}
		for (size_t i = 0; i < show_count(base, kind); i++)
			if (stays(request, show_at(base, kind, i)))
				show_put(draft, resource_hold(show_at(base, kind, i)));
	}
	return draft;
}

static json_t *count(const struct restore_request *request, int64_t plays)
{
	json_t *counts = json_object();

	for (int kind = 0; kind < KIND_COUNT; kind++)
		if (!kinds[kind]->internal)
			json_object_set_new(counts, kinds[kind]->collection,
				json_integer(comes_from_backup(request, kind)
						? (json_int_t)show_count(
							  request->backup->show, kind)
						: 0));
	json_object_set_new(counts, "plays", json_integer(plays));
	return counts;
}

json_t *operation_restore(struct control *control, struct play_log *play_log,
	const struct restore_request *request, struct error *err)
{
	const struct backup *backup = request->backup;
	struct restoration restoration = {
		.name = json_string_value(json_object_get(backup->manifest, "created")),
		.records = backup->db,
	};
	int64_t plays;

	if (!sql_number(backup->db, "SELECT count(*) FROM plays", &plays, err))
		return NULL;
	restoration.first_play_id = play_log_reserve(play_log, plays);

	struct edit edit = edit_begin(control);
	bool ok = true;

	show_destroy(edit.draft);
	edit.draft = compose(request, edit.base->show);
	restoration.keys = keys_stay(request, edit.base->show) ? NULL : &backup->keys;
	edit.restoration = &restoration;
	/* Files only add to the directory until the commit, so a crash here loses nothing. */
	for (size_t i = 0; ok && i < backup->uploads.count; i++)
		ok = upload_keep(backup->uploads.at[i], err);
	return edit_end(&edit, ok, err) ? count(request, restoration.plays_added) : NULL;
}
