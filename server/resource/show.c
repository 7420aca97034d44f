#include "server/resource/show.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define USERS_NAMED 5

struct shelf {
	const struct resource **at;
	size_t count;
};

struct show {
	struct shelf shelves[KIND_COUNT];
};

struct show *show_draft(const struct show *base)
{
	struct show *draft = xcalloc(1, sizeof *draft);

	for (int kind = 0; base && kind < KIND_COUNT; kind++) {
		const struct shelf *from = &base->shelves[kind];
		struct shelf *to = &draft->shelves[kind];

		to->at = xcalloc(from->count, sizeof *to->at);
		for (; to->count < from->count; to->count++)
			to->at[to->count] = resource_hold(from->at[to->count]);
	}
	return draft;
}

void show_destroy(struct show *show)
{
	for (int kind = 0; show && kind < KIND_COUNT; kind++) {
		for (size_t i = 0; i < show->shelves[kind].count; i++)
			resource_release(show->shelves[kind].at[i]);
		free(show->shelves[kind].at);
	}
	free(show);
}

size_t show_count(const struct show *show, enum kind_id kind)
{
	return show->shelves[kind].count;
}

const struct resource *show_at(const struct show *show, enum kind_id kind, size_t index)
{
	return show->shelves[kind].at[index];
}

/* Finds where the name is, or where it would go. */
static bool locate(const struct shelf *shelf, const char *name, size_t *index)
{
	size_t low = 0, high = shelf->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (strcmp(shelf->at[middle]->name, name) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	*index = low;
	return low < shelf->count && strcmp(shelf->at[low]->name, name) == 0;
}

const struct resource *show_find(const struct show *show, enum kind_id kind, const char *name)
{
	size_t index;

	return name && locate(&show->shelves[kind], name, &index) ? show_at(show, kind, index)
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

	struct shelf *shelf = &draft->shelves[resource->kind];
	size_t index;

	if (!locate(shelf, resource->name, &index)) {
		shelf->at = xrealloc(shelf->at, shelf->count + 1, sizeof *shelf->at);
		memmove(shelf->at + index + 1, shelf->at + index,
			(shelf->count++ - index) * sizeof *shelf->at);
	} else if (json_equal(shelf->at[index]->document, resource->document)) {
		resource_release(resource);
		return true;
	} else {
		resource_release(shelf->at[index]);
	}
	shelf->at[index] = resource;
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
	struct shelf *shelf = &draft->shelves[kind];
	size_t index;

	if (!show_need(draft, kind, name, err) || !check_unused(draft, kind, name, err))
		return false;
	locate(shelf, name, &index);
	resource_release(shelf->at[index]);
	memmove(shelf->at + index, shelf->at + index + 1,
		(--shelf->count - index) * sizeof *shelf->at);
	return true;
}

bool show_each_change(
	const struct show *base, const struct show *draft, show_visitor *visit, void *context)
{
	for (int kind = 0; kind < KIND_COUNT; kind++) {
		const struct shelf *old = &base->shelves[kind], *new = &draft->shelves[kind];

		for (size_t i = 0, j = 0; i < old->count || j < new->count;) {
			int order = i == old->count ? 1
				: j == new->count   ? -1
						    : strcmp(old->at[i]->name, new->at[j]->name);
			const struct resource *before = order <= 0 ? old->at[i++] : NULL;
			const struct resource *after = order >= 0 ? new->at[j++] : NULL;

			if (before != after && !visit(before, after, context))
				return false;
		}
	}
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
			return error_set(checking->err, ERROR_INVALID,
				"%s is \"%s\", but there is no %s of that name. Add it first, or "
				"name another.",
				reference->path, reference->name, kinds[reference->kind]->noun);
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
