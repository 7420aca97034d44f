#include "server/resource/show.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define USERS_NAMED 5

/* The resources of one kind. Shows share it until one of them changes that kind. */
struct table {
	struct ref ref;
	const struct resource **at;
	size_t count;
};

struct show {
	struct table *tables[KIND_COUNT]; /* NULL for none */
};

static const struct table *table_of(const struct show *show, enum kind_id kind)
{
	static const struct table empty;

	return show->tables[kind] ? show->tables[kind] : &empty;
}

void show_clear(struct show *draft, enum kind_id kind)
{
	struct table *table = draft->tables[kind];

	draft->tables[kind] = NULL;
	if (!table || !ref_release(&table->ref))
		return;
	for (size_t i = 0; i < table->count; i++)
		resource_release(table->at[i]);
	free(table->at);
	free(table);
}

static struct table *own_table(struct show *draft, enum kind_id kind)
{
	const struct table *shared = table_of(draft, kind);

	if (draft->tables[kind] && !ref_is_shared(&shared->ref))
		return draft->tables[kind];

	struct table *own = xcalloc(1, sizeof *own);

	own->at = xcalloc(shared->count, sizeof *own->at);
	for (; own->count < shared->count; own->count++)
		own->at[own->count] = resource_hold(shared->at[own->count]);
	show_clear(draft, kind);
	return draft->tables[kind] = own;
}

struct show *show_part(const struct show *base, unsigned set)
{
	struct show *draft = xcalloc(1, sizeof *draft);

	for (int kind = 0; base && kind < KIND_COUNT; kind++) {
		draft->tables[kind] = set & KIND_BIT(kind) ? base->tables[kind] : NULL;
		if (draft->tables[kind])
			ref_hold(&draft->tables[kind]->ref);
	}
	return draft;
}

struct show *show_draft(const struct show *base)
{
	return show_part(base, ~0u);
}

void show_destroy(struct show *show)
{
	for (int kind = 0; show && kind < KIND_COUNT; kind++)
		show_clear(show, kind);
	free(show);
}

unsigned show_changed_kinds(const struct show *before, const struct show *after)
{
	unsigned set = 0;

	for (int kind = 0; kind < KIND_COUNT; kind++)
		set |= before->tables[kind] != after->tables[kind] ? KIND_BIT(kind) : 0;
	return set;
}

size_t show_count(const struct show *show, enum kind_id kind)
{
	return table_of(show, kind)->count;
}

const struct resource *show_at(const struct show *show, enum kind_id kind, size_t index)
{
	return show->tables[kind]->at[index];
}

/* Finds where the name is, or where it would go. */
static bool locate(const struct table *table, const char *name, size_t *index)
{
	size_t low = 0, high = table->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (strcmp(table->at[middle]->name, name) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	*index = low;
	return low < table->count && strcmp(table->at[low]->name, name) == 0;
}

const struct resource *show_find(const struct show *show, enum kind_id kind, const char *name)
{
	size_t index;

	return name && locate(table_of(show, kind), name, &index) ? show_at(show, kind, index)
								  : NULL;
}

const struct resource *show_need(
	const struct show *show, enum kind_id kind, const char *name, struct error *err)
{
	const struct resource *resource = show_find(show, kind, name);

	if (!resource)
		error_format(err, ERROR_NOT_FOUND,
			"There is no %s \"%s\". GET /api/v1/%s lists those that exist.",
			kinds[kind]->noun, name, kinds[kind]->collection);
	return resource;
}

bool show_put(struct show *draft, const struct resource *resource)
{
	if (!resource)
		return false;

	size_t index;
	bool exists = locate(table_of(draft, resource->kind), resource->name, &index);
	const struct resource *old = exists ? show_at(draft, resource->kind, index) : NULL;

	if (old && (old == resource || json_equal(old->document, resource->document))) {
		resource_release(resource);
		return true;
	}

	struct table *table = own_table(draft, resource->kind);

	if (!old) {
		table->at = xrealloc(table->at, table->count + 1, sizeof *table->at);
		memmove(table->at + index + 1, table->at + index,
			(table->count++ - index) * sizeof *table->at);
	}
	resource_release(old);
	table->at[index] = resource;
	return true;
}

bool show_drop(struct show *draft, enum kind_id kind, const char *name)
{
	size_t index;

	if (!locate(table_of(draft, kind), name, &index))
		return false;

	struct table *table = own_table(draft, kind);

	resource_release(table->at[index]);
	memmove(table->at + index, table->at + index + 1,
		(--table->count - index) * sizeof *table->at);
	return true;
}

static bool refers_to(const struct resource *user, enum kind_id kind, const char *name)
{
	for (size_t i = 0; i < user->references.count; i++)
		if (user->references.at[i].kind == kind &&
			strcmp(user->references.at[i].name, name) == 0)
			return true;
	return false;
}

json_t *show_users(const struct show *show, enum kind_id kind, const char *name)
{
	json_t *users = json_array();

	for (int user_kind = 0; user_kind < KIND_COUNT; user_kind++) {
		for (size_t i = 0; i < show_count(show, user_kind); i++) {
			const struct resource *user = show_at(show, user_kind, i);

			if (refers_to(user, kind, name))
				json_array_append_new(users,
					json_pack("{ssss}", "kind", kinds[user_kind]->noun, "name",
						user->name));
		}
	}
	return users;
}

static bool check_unused(
	const struct show *show, enum kind_id kind, const char *name, struct error *err)
{
	json_t *users = show_users(show, kind, name);
	size_t count = json_array_size(users);

	if (count > 0)
		error_format(
			err, ERROR_CONFLICT, "The %s \"%s\" is in use by", kinds[kind]->noun, name);
	for (size_t i = 0; i < MIN(count, USERS_NAMED); i++) {
		json_t *user = json_array_get(users, i);

		error_format(err, ERROR_CONFLICT, "%s%s %s \"%s\"", err->message, i ? "," : "",
			json_string_value(json_object_get(user, "kind")),
			json_string_value(json_object_get(user, "name")));
	}
	if (count > USERS_NAMED)
		error_format(
			err, ERROR_CONFLICT, "%s and %zu more", err->message, count - USERS_NAMED);
	json_decref(users);
	return count == 0 ||
		error_set(err, ERROR_CONFLICT, "%s. Remove it from there first.", err->message);
}

bool show_remove(struct show *draft, enum kind_id kind, const char *name, struct error *err)
{
	return show_need(draft, kind, name, err) && check_unused(draft, kind, name, err) &&
		show_drop(draft, kind, name);
}

/* Which of the next two comes first, as strcmp() has it. NULL is past the end. */
static int compare(const struct resource *a, const struct resource *b)
{
	if (a == b)
		return 0;
	return a && b ? strcmp(a->name, b->name) : a ? -1 : 1;
}

bool show_each_change_of(enum kind_id kind, const struct show *base, const struct show *draft,
	show_visitor *visit, void *context)
{
	const struct table *old = table_of(base, kind), *new = table_of(draft, kind);

	for (size_t i = 0, j = 0; old != new && (i < old->count || j < new->count);) {
		int order = compare(
			i < old->count ? old->at[i] : NULL, j < new->count ? new->at[j] : NULL);
		const struct resource *before = order <= 0 ? old->at[i++] : NULL;
		const struct resource *after = order >= 0 ? new->at[j++] : NULL;

		if (before != after && !visit(before, after, context))
			return false;
	}
	return true;
}

bool show_each_change(
	const struct show *base, const struct show *draft, show_visitor *visit, void *context)
{
	for (int kind = 0; kind < KIND_COUNT; kind++)
		if (!show_each_change_of(kind, base, draft, visit, context))
			return false;
	return true;
}

const char *change_action(const struct resource *before, const struct resource *after)
{
	if (before && after)
		return "changed";
	return after ? "created" : "deleted";
}

struct checking {
	const struct show *draft;
	bool editing;
	struct error *err;
};

/* Inputs and alerts have limits of their own. A stored show may have more, and can be edited. */
static const size_t most[KIND_COUNT] = {
	[KIND_NODE] = 10000,
	[KIND_MEDIA] = 50000,
	[KIND_FONT] = 1000,
	[KIND_VARIABLE] = 10000,
	[KIND_PLAYLIST] = 10000,
	[KIND_WALL] = 1000,
	[KIND_SCHEDULE] = 50000,
	[KIND_USER] = 1000,
	[KIND_TOKEN] = 1000,
};

static bool check_count(const struct show *draft, enum kind_id kind, struct error *err)
{
	return !most[kind] || show_count(draft, kind) <= most[kind] ||
		error_set(err, ERROR_CONFLICT,
			"This would make %zu %s, and the limit is %zu. Delete some first.",
			show_count(draft, kind), kinds[kind]->collection, most[kind]);
}

static bool check_change(const struct resource *before, const struct resource *after, void *context)
{
	const struct checking *checking = context;

	if (!after)
		return true;
	if (!before && checking->editing &&
		!check_count(checking->draft, after->kind, checking->err))
		return false;
	for (size_t i = 0; i < after->references.count; i++) {
		const struct reference *reference = &after->references.at[i];

		if (!reference->may_dangle &&
			!show_find(checking->draft, reference->kind, reference->name))
			return error_set(checking->err, ERROR_UNKNOWN_NAME,
				       "%s is \"%s\", but there is no %s of that name. Add it first, or "
				       "name another.",
				       reference->path, reference->name,
				       kinds[reference->kind]->noun) ||
				error_point_path(checking->err, reference->path, "") ||
				error_add_text(checking->err, "kind", kinds[reference->kind]->noun);
	}

	const struct kind *kind = kinds[after->kind];

	return (!checking->editing || !kind->admit ||
		       kind->admit(after, checking->draft, checking->err)) &&
		(!kind->check || kind->check(after, checking->draft, checking->err));
}

bool show_check(const struct show *base, const struct show *draft, struct error *err)
{
	return show_each_change(base, draft, check_change, &(struct checking){ draft, true, err });
}

bool show_check_stored(const struct show *show, struct error *err)
{
	return show_each_change(
		&(struct show){ 0 }, show, check_change, &(struct checking){ show, false, err });
}
