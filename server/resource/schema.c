#include "server/resource/schema.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* Requests and answers differ: an answer has every field, and a request may leave some out. */
struct writer {
	json_t *definitions;
	bool request;
};

static json_t *refer_to(const char *name, const char *suffix)
{
	return json_pack("{so}", "$ref", json_sprintf("#/$defs/%s%s", name, suffix));
}

/* Takes the schema, and returns a reference to it. */
static json_t *define(struct writer writer, const char *name, const char *suffix, json_t *schema)
{
	char *key = xasprintf("%s%s", name, suffix);

	json_object_set_new(writer.definitions, key, schema);
	free(key);
	return refer_to(name, suffix);
}

static json_t *or_null(json_t *schema)
{
	json_object_set_new(
		schema, "type", json_pack("[Os]", json_object_get(schema, "type"), "null"));
	return schema;
}

static json_t *describe_shape(struct writer writer, const struct shape *shape);

static json_t *describe_value(struct writer writer, const struct field *field, bool nullable);

static json_t *describe_list(struct writer writer, const struct field *field)
{
	json_t *schema = field->type->describe(field);

	json_object_set_new(
		schema, "items", describe_value(writer, field->element, !field->element->required));
	return schema;
}

static json_t *describe_value(struct writer writer, const struct field *field, bool nullable)
{
	if (field->shape) {
		json_t *shape = describe_shape(writer, field->shape);

		return nullable ? define(writer, field->shape->name, "OrNull",
					  json_pack("{s[o{ss}]}", "oneOf", shape, "type", "null"))
				: shape;
	}
	if (field->element)
		return field->type == &field_list
			? describe_list(writer, field)
			: describe_value(writer, field->element, nullable);

	const char *name = field->type_name ? field->type_name : field->type->name;
	json_t *schema = field->type->describe(field);

	if (nullable)
		or_null(schema);
	return name ? define(writer, name, nullable ? "OrNull" : "", schema) : schema;
}

/* What an answer holds if the field was not given: a value, JSON's null, or NULL for nothing. */
static json_t *when_not_given(const struct field *field)
{
	if (field->initial)
		return field_initial(field);

	void *zero = xcalloc(1, field->size);
	json_t *value = field->type->write(field, zero);

	free(zero);
	return value;
}

static void add_field(struct writer writer, json_t *object, const struct field *field)
{
	json_t *usual = field->required ? NULL : when_not_given(field);
	bool absent = !field->required && !usual;
	bool nullable = !field->never_null && (json_is_null(usual) || (absent && writer.request));
	json_t *schema = describe_value(writer, field, nullable);

	if (usual && !json_is_null(usual) && !field->shape && (field->initial || !field->element))
		json_object_set(schema, "default", usual);
	json_object_update_new(
		schema, json_pack("{ss* ss*}", "description", field->help, "x-unit", field->unit));
	json_object_set_new(json_object_get(object, "properties"), field->name, schema);
	if (writer.request ? field->required : !absent)
		json_array_append_new(
			json_object_get(object, "required"), json_string(field->name));
	json_decref(usual);
}

static bool is_described(struct writer writer, const struct field *field)
{
	return !field->hidden &&
		(writer.request || !field->shape || field->shape->use != SHAPE_REQUESTS);
}

static void add_fields(struct writer writer, json_t *object, const struct shape *shape)
{
	for (const struct field *field = shape->fields; field->name; field++)
		if (is_described(writer, field))
			add_field(writer, object, field);
}

static json_t *describe_object(struct writer writer, const struct shape *shape)
{
	json_t *object = json_pack("{ss* ss s[] s{}}", "description", shape->help, "type", "object",
		"required", "properties");

	add_fields(writer, object, shape);
	return object;
}

static const struct field *tag_of(const struct shape *shape)
{
	const struct field *field = shape->fields;

	while (strcmp(field->name, shape->tag) != 0)
		field++;
	return field;
}

static const struct shape *variant_at(const struct shape *shape, unsigned index)
{
	char *object = xcalloc(1, shape->size);

	memcpy(object + tag_of(shape)->offset, &index, sizeof index);

	const struct shape *variant = shape->variant(object);

	free(object);
	return variant;
}

static const char *suffix_of(struct writer writer, const struct shape *shape)
{
	return writer.request && shape->use == SHAPE_BOTH ? "Input" : "";
}

/* Variants that have names get a schema each. */
static json_t *describe_union(struct writer writer, const struct shape *shape)
{
	const char *const *tags = tag_of(shape)->choices;
	json_t *branches = json_array();

	for (unsigned i = 0; tags[i]; i++) {
		const struct shape *variant = variant_at(shape, i);
		json_t *object = describe_object(writer, shape);

		json_object_set_new(json_object_get(object, "properties"), shape->tag,
			json_pack("{ss ss}", "type", "string", "const", tags[i]));
		add_fields(writer, object, variant);
		json_array_append_new(
			branches, define(writer, variant->name, suffix_of(writer, shape), object));
	}
	return json_pack("{so}", "oneOf", branches);
}

static void keep_common(json_t *schema, const json_t *other)
{
	const char *keyword;
	json_t *value;
	void *next;

	json_object_foreach_safe(schema, next, keyword,
		value) if (!json_equal(value, json_object_get(other, keyword)))
		json_object_del(schema, keyword);
}

/* Those with no names share one schema, which says what they agree on about each field. */
static json_t *describe_merged(struct writer writer, const struct shape *shape)
{
	json_t *object = describe_object(writer, shape);
	json_t *properties = json_object_get(object, "properties"), *schema;
	const char *name;

	for (unsigned i = 0; tag_of(shape)->choices[i]; i++) {
		json_t *variant = describe_object(writer, variant_at(shape, i));

		json_object_foreach(json_object_get(variant, "properties"), name, schema) {
			if (json_object_get(properties, name))
				keep_common(json_object_get(properties, name), schema);
			else
				json_object_set(properties, name, schema);
		}
		json_decref(variant);
	}
	return object;
}

static json_t *describe_shape(struct writer writer, const struct shape *shape)
{
	assert(shape->name);

	const char *suffix = suffix_of(writer, shape);
	char *key = xasprintf("%s%s", shape->name, suffix);

	if (!json_object_get(writer.definitions, key)) {
		json_t *(*describe)(struct writer, const struct shape *) = describe_object;

		if (shape->variant)
			describe = variant_at(shape, 0)->name ? describe_union : describe_merged;
		/* Its place is taken first, since an item can hold items. */
		json_object_set_new(writer.definitions, key, json_null());
		json_object_set_new(writer.definitions, key, describe(writer, shape));
	}
	free(key);
	return refer_to(shape->name, suffix);
}

static void add_resource(struct writer writer, const struct shape *shape)
{
	static const struct field name = {
		.name = "name", .type = &field_reference, .required = true
	};
	char *key = xasprintf("%s%s", shape->name, suffix_of(writer, shape));

	json_decref(describe_shape(writer, shape));

	/* The name is in no table. It comes first, and a request need not repeat it. */
	json_t *object = json_object_get(writer.definitions, key);
	json_t *properties = json_pack("{so}", "name", describe_value(writer, &name, false));

	json_object_update(properties, json_object_get(object, "properties"));
	json_object_set_new(object, "properties", properties);
	if (!writer.request)
		json_array_insert_new(json_object_get(object, "required"), 0, json_string("name"));
	free(key);
}

void schema_add_resource(json_t *definitions, const struct shape *shape)
{
	add_resource((struct writer){ definitions, .request = false }, shape);
	if (shape->use == SHAPE_BOTH)
		add_resource((struct writer){ definitions, .request = true }, shape);
}
