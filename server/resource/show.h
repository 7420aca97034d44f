/*
 * The show is every resource, by kind and name. An edit changes a cheap copy, the draft; once
 * other threads can see a show, nothing changes it.
 */
#pragma once

#include "server/resource/resource.h"

struct show;

/* A draft of `base`, or an empty one if that is NULL. It copies a kind only to change it. */
struct show *show_draft(const struct show *base);
/* The same with only a set of its kinds. */
struct show *show_part(const struct show *base, unsigned set);
/* Accepts NULL. */
void show_destroy(struct show *show);

/* The results last as long as they are in the show. Resources are in the byte order of names. */
size_t show_count(const struct show *show, enum kind_id kind);
const struct resource *show_at(const struct show *show, enum kind_id kind, size_t index);
/* NULL if there is none, or if `name` is NULL. */
const struct resource *show_find(const struct show *show, enum kind_id kind, const char *name);
/* The same, with ERROR_NOT_FOUND. */
const struct resource *show_need(
	const struct show *show, enum kind_id kind, const char *name, struct error *err);

/* The same three for one kind, such as show_wall_at(), show_find_wall() and show_need_wall(). */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define SHOW_ACCESSORS(noun, type, kind) \
	static inline const type *show_##noun##_at(const struct show *show, size_t index) \
	{ \
		return (const type *)show_at(show, kind, index); \
	} \
	static inline const type *show_find_##noun(const struct show *show, const char *name) \
	{ \
		return (const type *)show_find(show, kind, name); \
	} \
	static inline const type *show_need_##noun( \
		const struct show *show, const char *name, struct error *err) \
	{ \
		return (const type *)show_need(show, kind, name, err); \
	}
/* NOLINTEND(bugprone-macro-parentheses) */

/*
 * Adds or replaces a resource, taking the caller's hold on it. Returns false for NULL, so that it
 * can wrap resource_create(). Putting an equal resource changes nothing.
 */
bool show_put(struct show *draft, const struct resource *resource);
/* Refuses, naming its users, to remove a resource that is in use. */
bool show_remove(struct show *draft, enum kind_id kind, const char *name, struct error *err);
/* The same for what nothing can refer to. False if there was none. */
bool show_drop(struct show *draft, enum kind_id kind, const char *name);
void show_clear(struct show *draft, enum kind_id kind);
/* Who refers to a resource: a new array of {"kind", "name"}. */
json_t *show_users(const struct show *show, enum kind_id kind, const char *name);

/* `before` is NULL for a new resource and `after` for a removed one. False stops the walk. */
typedef bool show_visitor(
	const struct resource *before, const struct resource *after, void *context);
bool show_each_change(
	const struct show *base, const struct show *draft, show_visitor *visit, void *context);
bool show_each_change_of(enum kind_id kind, const struct show *base, const struct show *draft,
	show_visitor *visit, void *context);
/* The set of kinds that the two do not share, and so may differ in. It looks at no resource. */
unsigned show_changed_kinds(const struct show *before, const struct show *after);
/* "created", "changed" or "deleted". */
const char *change_action(const struct resource *before, const struct resource *after);
/* Checks that what changed in the draft fits with the rest. */
bool show_check(const struct show *base, const struct show *draft, struct error *err);
/* Checks a whole show for what every edit keeps true. */
bool show_check_stored(const struct show *show, struct error *err);
