#include "server/resource/resource.h"

#include <sodium.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/text.h"

struct block {
	struct block *next;
	alignas(max_align_t) char bytes[];
};

void *resource_alloc(struct resource *resource, size_t count, size_t size)
{
	struct block *block = xcalloc(1, sizeof *block + count * size);

	block->next = resource->blocks;
	resource->blocks = block;
	return block->bytes;
}

const char *resource_strdup(struct resource *resource, const char *text)
{
	size_t size = strlen(text) + 1;

	return memcpy(resource_alloc(resource, size, 1), text, size);
}

void resource_add_reference(struct resource *resource, struct reference reference)
{
	resource->references.at =
		xrealloc(resource->references.at, resource->references.count + 1, sizeof reference);
	resource->references.at[resource->references.count++] = reference;
}

/* What GET answers can be sent back with PUT, so a body may carry its own name. */
static bool read_body(struct resource *resource, json_t *value, struct error *err)
{
	struct reader reader = { .resource = resource, .err = err };
	json_t *name = json_object_get(value, "name");

	if (name && !(json_is_string(name) && strcmp(json_string_value(name), resource->name) == 0))
		return reader_refuse(&(struct reader){ .path = "name", .err = err },
			ERROR_PATH_MISMATCH, name,
			"The path names \"%s\"; remove the field, or make the two agree.",
			resource->name);

	json_t *fields = json_copy(value);

	json_object_del(fields, "name");

	bool ok = shape_read(&reader, kinds[resource->kind]->shape, fields, resource);

	json_decref(fields);
	return ok;
}

struct resource *resource_create(
	enum kind_id kind, const char *name, json_t *value, struct error *err)
{
	if (!name_check(name, err))
		return NULL;

	struct resource *resource = xcalloc(1, kinds[kind]->shape->size);

	resource->kind = kind;
	resource->name = resource_strdup(resource, name);
	if (!read_body(resource, value, err)) {
		resource_release(resource);
		return NULL;
	}
	resource->document = json_pack("{ss}", "name", name);
	json_object_update_new(resource->document, shape_write(kinds[kind]->shape, resource));
	return resource;
}

void document_merge(json_t *document, json_t *patch)
{
	const char *key;
	json_t *value;

	/* A null is kept, not deleted: it reads as missing, and an unknown key is still caught. */
	json_object_foreach(patch, key, value) {
		json_t *old = json_object_get(document, key);

		if (json_is_object(old) && json_is_object(value))
			document_merge(old, value);
		else
			json_object_set(document, key, value);
	}
}

/* Takes `patched`, and returns it or its replacement. */
static struct resource *inherit(struct resource *patched, const struct resource *old,
	const json_t *patch, struct error *err)
{
	json_t *document = json_deep_copy(patched->document);

	if (kinds[old->kind]->inherit(document, old->document, patch)) {
		resource_release(patched);
		patched = resource_create(old->kind, old->name, document, err);
	}
	json_decref(document);
	return patched;
}

struct resource *resource_patch(const struct resource *resource, json_t *patch, struct error *err)
{
	if (!json_is_object(patch)) {
		reader_refuse_type(&(struct reader){ .err = err }, patch, "object",
			"Give the fields to change in curly brackets.");
		return NULL;
	}

	json_t *document = json_deep_copy(resource->document);

	if (kinds[resource->kind]->make_way)
		kinds[resource->kind]->make_way(document, patch);
	document_merge(document, patch);

	struct resource *patched = resource_create(resource->kind, resource->name, document, err);

	json_decref(document);
	return patched && kinds[resource->kind]->inherit ? inherit(patched, resource, patch, err)
							 : patched;
}

char *resource_tag(const struct resource *resource, char tag[RESOURCE_TAG_SIZE])
{
	char *text = json_dumps(resource->document, JSON_COMPACT), hex[17];
	uint8_t hash[crypto_generichash_BYTES];

	crypto_generichash(hash, sizeof hash, (uint8_t *)text, strlen(text), NULL, 0);
	free(text);
	snprintf(tag, RESOURCE_TAG_SIZE, "\"%s\"",
		sodium_bin2hex(hex, sizeof hex, hash, sizeof hex / 2));
	return tag;
}

const struct resource *resource_hold(const struct resource *resource)
{
	ref_hold(&resource->ref);
	return resource;
}

void resource_release(const struct resource *held)
{
	struct resource *resource = (struct resource *)held;

	if (!resource || !ref_release(&resource->ref))
		return;
	for (struct block *block = resource->blocks, *next; block; block = next) {
		next = block->next;
		free(block);
	}
	json_decref(resource->document);
	free(resource->references.at);
	free(resource);
}
