/*
 * A resource is anything that has a name and is stored: a wall, a playlist, a node. It never
 * changes once made, so threads and successive shows share it freely.
 */
#pragma once

#include "proto/base/ref.h"
#include "server/resource/field.h"

struct show;

enum kind_id {
	KIND_NODE,
	KIND_MEDIA,
	KIND_FONT,
	KIND_VARIABLE,
	KIND_PLAYLIST,
	KIND_WALL,
	KIND_SCHEDULE,
	KIND_PLAYHEAD,
	KIND_ALERT,
	KIND_QUEUE,
	KIND_INPUT,
	KIND_USER,
	KIND_TOKEN,
	KIND_SESSION,
	KIND_COUNT,
};

/* A set of kinds. */
#define KIND_BIT(kind) (1u << (kind))

/* The three kinds of state. A write to one costs the others nothing. */
enum state {
	STATE_CONFIGURATION, /* what walls are, and what they play */
	STATE_VALUES,        /* what texts show; it changes often */
	STATE_ACCESS,        /* who may call; no wall hears of it */
};

struct kind {
	const char *noun;       /* "wall" */
	const char *collection; /* "walls": its table, and its path in the API */
	const struct shape *shape;
	enum state state;
	bool internal;   /* the server's own state, of which users hear nothing */
	bool for_admins; /* no other role may see it */
	/* Optional: checks a new or changed resource against the rest of the show. */
	bool (*check)(const struct resource *resource, const struct show *show, struct error *err);
	/* Optional: the same, for what a later edit may undo. A stored show need not pass it. */
	bool (*admit)(const struct resource *resource, const struct show *show, struct error *err);
	/* Optional: drops from a document what a patch is about to replace by other means. */
	void (*make_way)(json_t *document, const json_t *patch);
	/* Optional: gives a patched document back what make_way() cost it. False if nothing. */
	bool (*inherit)(json_t *document, const json_t *old, const json_t *patch);
};

extern const struct kind *const kinds[KIND_COUNT];

/* The set of those that belong to a state. */
unsigned kinds_of(enum state state);

struct reference {
	enum kind_id kind;
	const char *name;
	const char *path; /* of the field that holds it */
	bool may_dangle;
};

/* The first member of each kind's struct. */
struct resource {
	enum kind_id kind;
	const char *name;
	json_t *document; /* as stored and served; never modify it */
	const char *file; /* the digest of the uploaded file that it keeps, if any */
	LIST_OF(struct reference) references;

	struct ref ref;
	struct block *blocks;
};

/* The caller holds the result. `value` is borrowed, and may repeat the name in a "name" field. */
struct resource *resource_create(
	enum kind_id kind, const char *name, json_t *value, struct error *err);
/* A new resource: this one with a JSON merge patch (RFC 7396) applied. */
struct resource *resource_patch(const struct resource *resource, json_t *patch, struct error *err);
const struct resource *resource_hold(const struct resource *resource);
/* Accepts NULL. */
void resource_release(const struct resource *held);

#define RESOURCE_TAG_SIZE 20
/* An HTTP entity tag, quotes included, that changes with the document. Returns `tag`. */
char *resource_tag(const struct resource *resource, char tag[RESOURCE_TAG_SIZE]);

/* For reading a resource: zeroed memory that lasts as long as it does. */
NEVER_NULL void *resource_alloc(struct resource *resource, size_t count, size_t size);
NEVER_NULL const char *resource_strdup(struct resource *resource, const char *text);
void resource_add_reference(struct resource *resource, struct reference reference);

/* Applies a JSON merge patch to an object that the caller owns, leaving the patch as it was. */
void document_merge(json_t *document, json_t *patch);
