#include "server/resource/field.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/text.h"
#include "server/resource/resource.h"

#define QUOTED_CHARS 60

struct any_list {
	char *at;
	size_t count;
};

PRINTF_LIKE(3, 4) static void append(char *text, size_t size, const char *format, ...)
{
	size_t used = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + used, size - used, format, args);
	va_end(args);
}

bool error_point_path(struct error *err, const char *path, const char *below)
{
	char pointer[PATH_SIZE + 1] = "/", *end = pointer + (path[0] != '\0');
	bool cut = strlen(path) >= PATH_SIZE - 1;

	for (const char *c = path; *c && end < pointer + PATH_SIZE; c++)
		if (*c != ']')
			*end++ = (char)(*c == '.' || *c == '[' ? '/' : *c);
	*(cut ? strrchr(pointer, '/') : end) = '\0';
	return error_point(err, "%s%s", pointer, cut ? "" : below);
}

bool error_unwrap(struct error *err, const char *path)
{
	struct error outer;

	error_point_path(&outer, path, "");
	if (error_point_from(err, outer.pointer) && err->pointer[0]) {
		const char *rest = err->message + strnlen(err->message, strlen(path) + 1);

		memmove(err->message, rest, strlen(rest) + 1);
	}
	return false;
}

json_t *error_args(const struct error *err)
{
	json_t *args = json_loads(err->args, 0, NULL);

	return args ? args : json_object();
}

bool reader_refuse(
	struct reader *reader, enum error_code code, const json_t *value, const char *remedy, ...)
{
	char *shown = json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
	const char *end = shown;
	char advice[sizeof reader->err->message];
	va_list args;

	va_start(args, remedy);
	vsnprintf(advice, sizeof advice, remedy, args);
	va_end(args);
	for (int i = 0; *end && i < QUOTED_CHARS; i++)
		text_next(&end);
	error_format(reader->err, code, "%s is %.*s%s. %s",
		reader->path[0] ? reader->path : "The body", (int)(end - shown), shown,
		*end ? "…" : "", advice);
	free(shown);
	return error_point_path(reader->err, reader->path, "");
}

bool reader_refuse_type(
	struct reader *reader, const json_t *value, const char *expected, const char *remedy)
{
	return reader_refuse(reader, ERROR_WRONG_TYPE, value, "%s", remedy) ||
		error_add_text(reader->err, "expected", expected);
}

bool reader_refuse_format(
	struct reader *reader, const json_t *value, const char *format, const char *remedy)
{
	if (!json_is_string(value))
		return reader_refuse_type(reader, value, "string", remedy);
	return reader_refuse(reader, ERROR_BAD_FORMAT, value, "%s", remedy) ||
		error_add_text(reader->err, "format", format);
}

static bool in_range(const struct field *field, double value)
{
	return value >= field->min && value <= field->max;
}

static bool refuse_number(
	struct reader *reader, const struct field *field, const json_t *value, bool whole)
{
	char remedy[100];

	snprintf(remedy, sizeof remedy,
		whole ? "Use a whole number from %.0f to %.0f." : "Use a number from %g to %g.",
		field->min, field->max);
	if (!json_is_number(value))
		return reader_refuse_type(reader, value, whole ? "integer" : "number", remedy);
	return reader_refuse(reader, ERROR_OUT_OF_RANGE, value, "%s", remedy) ||
		error_add_range(reader->err, field->min, field->max) ||
		(whole && error_add_json(reader->err, "whole", "true"));
}

static bool read_integer(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	double number = json_number_value(value);

	if (!json_is_number(value) || number != floor(number) || !in_range(field, number))
		return refuse_number(reader, field, value, true);
	if (field->size == sizeof(int))
		*(int *)member = (int)number;
	else
		*(int64_t *)member = (int64_t)number;
	return true;
}

/* A number outside its range is one that was never given. */
static json_t *write_integer(const struct field *field, const void *member)
{
	int64_t number = field->size == sizeof(int) ? *(int *)member : *(int64_t *)member;

	return in_range(field, (double)number) ? json_integer(number) : json_null();
}

static bool read_number(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	*(double *)member = json_number_value(value);
	return (json_is_number(value) && in_range(field, *(double *)member)) ||
		refuse_number(reader, field, value, false);
}

static json_t *number_json(double number)
{
	return number == floor(number) ? json_integer((json_int_t)number) : json_real(number);
}

static json_t *write_number(const struct field *field, const void *member)
{
	double number = *(const double *)member;

	return in_range(field, number) ? number_json(number) : json_null();
}

static bool read_boolean(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	*(bool *)member = json_is_true(value);
	return json_is_boolean(value) ||
		reader_refuse_type(reader, value, "boolean", "Use true or false.");
}

static json_t *write_boolean(const struct field *field, const void *member)
{
	return json_boolean(*(const bool *)member);
}

static bool read_text(struct reader *reader, const struct field *field, json_t *value, void *member)
{
	const char *text = json_string_value(value);

	if (!text)
		return reader_refuse_type(reader, value, "string", "Use text in double quotes.");
	if (!in_range(field, (double)text_length(text)))
		return reader_refuse(reader, ERROR_WRONG_LENGTH, value,
			       "It has %zu characters; use %.0f to %.0f.", text_length(text),
			       field->min, field->max) ||
			error_add_range(reader->err, field->min, field->max);
	*(const char **)member = resource_strdup(reader->resource, text);
	return true;
}

static json_t *write_text(const struct field *field, const void *member)
{
	const char *text = *(const char *const *)member;

	return text ? json_string(text) : json_null();
}

static bool read_choice(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	char known[300] = "";

	assert(field->size == sizeof(unsigned));
	for (unsigned i = 0; field->choices[i]; i++) {
		if (json_is_string(value) &&
			strcmp(json_string_value(value), field->choices[i]) == 0) {
			*(unsigned *)member = i;
			return true;
		}
		append(known, sizeof known, "%s%s", i ? ", " : "", field->choices[i]);
	}
	return reader_refuse(reader, ERROR_NOT_A_CHOICE, value, "Use one of: %s.", known) ||
		error_add_texts(reader->err, "choices", field->choices);
}

static json_t *write_choice(const struct field *field, const void *member)
{
	return json_string(field->choices[*(const unsigned *)member]);
}

static bool read_reference(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	struct error cause;

	if (!json_is_string(value))
		return reader_refuse(reader, ERROR_WRONG_TYPE, value,
			       "Use the %s's name, in double quotes.", kinds[field->kind]->noun) ||
			error_add_text(reader->err, "expected", "string");
	if (!name_check(json_string_value(value), &cause)) {
		reader_refuse(reader, cause.code, value, "%s", cause.message);
		memcpy(reader->err->args, cause.args, sizeof cause.args);
		return false;
	}

	struct reference reference = {
		.kind = field->kind,
		.name = resource_strdup(reader->resource, json_string_value(value)),
		.path = resource_strdup(reader->resource, reader->path),
		.may_dangle = field->may_dangle,
	};

	resource_add_reference(reader->resource, reference);
	*(const char **)member = reference.name;
	return true;
}

static bool read_object(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	return shape_read(reader, field->shape, value, member);
}

static json_t *write_object(const struct field *field, const void *member)
{
	return shape_write(field->shape, member);
}

static bool read_pointer(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	void *object = resource_alloc(reader->resource, 1, field->shape->size);

	memcpy(member, &object, sizeof object);
	return shape_read(reader, field->shape, value, object);
}

static json_t *write_pointer(const struct field *field, const void *member)
{
	const void *object;

	memcpy(&object, member, sizeof object);
	return object ? shape_write(field->shape, object) : NULL;
}

static bool read_optional(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	void *element = resource_alloc(reader->resource, 1, field->element->size);

	memcpy(member, &element, sizeof element);
	return field->element->type->read(reader, field->element, value, element);
}

static json_t *write_optional(const struct field *field, const void *member)
{
	const void *element;

	memcpy(&element, member, sizeof element);
	return element ? field->element->type->write(field->element, element) : json_null();
}

static bool read_list(struct reader *reader, const struct field *field, json_t *value, void *member)
{
	const struct field *element = field->element;
	struct any_list list = { .count = json_array_size(value) };
	size_t path_end = strlen(reader->path);

	if (!json_is_array(value))
		return reader_refuse_type(reader, value, "array", "Use a list in square brackets.");
	if (!in_range(field, (double)list.count))
		return reader_fail(reader, ERROR_WRONG_COUNT, "",
			       "%s has %zu entries. Use %.0f to %.0f.", reader->path, list.count,
			       field->min, field->max) ||
			error_add_range(reader->err, field->min, field->max);
	list.at = resource_alloc(reader->resource, list.count, element->size);
	memcpy(member, &list, sizeof list);

	for (size_t i = 0; i < list.count; i++) {
		json_t *entry = json_array_get(value, i);

		append(reader->path, sizeof reader->path, "[%zu]", i);
		if ((element->required || !json_is_null(entry)) &&
			!element->type->read(reader, element, entry, list.at + i * element->size))
			return false;
		reader->path[path_end] = '\0';
	}
	return true;
}

static json_t *write_list(const struct field *field, const void *member)
{
	const struct field *element = field->element;
	json_t *array = json_array();
	struct any_list list;

	memcpy(&list, member, sizeof list);
	for (size_t i = 0; i < list.count; i++)
		json_array_append_new(
			array, element->type->write(element, list.at + i * element->size));
	return array;
}

static json_t *describe_number(const struct field *field)
{
	return json_pack("{ss so so}", "type", field->type == &field_integer ? "integer" : "number",
		"minimum", number_json(field->min), "maximum", number_json(field->max));
}

static json_t *describe_boolean(const struct field *field)
{
	return json_pack("{ss}", "type", "boolean");
}

static json_t *describe_text(const struct field *field)
{
	return json_pack("{ss so* so}", "type", "string", "minLength",
		field->min > 0 ? number_json(field->min) : NULL, "maxLength",
		number_json(field->max));
}

static json_t *describe_choice(const struct field *field)
{
	json_t *choices = json_array();

	for (const char *const *choice = field->choices; *choice; choice++)
		json_array_append_new(choices, json_string(*choice));
	return json_pack("{ss so}", "type", "string", "enum", choices);
}

json_t *field_describe_string(const char *help)
{
	return json_pack("{ss ss}", "type", "string", "description", help);
}

static json_t *describe_reference(const struct field *field)
{
	return json_pack("{ss si si ss ss}", "type", "string", "minLength", 1, "maxLength",
		NAME_MAX_CHARS, "pattern", "^[^/]+$", "description",
		"In any script, with no `/`, no control character and no space at either end.");
}

static json_t *describe_list(const struct field *field)
{
	return json_pack("{ss so* so}", "type", "array", "minItems",
		field->min > 0 ? number_json(field->min) : NULL, "maxItems",
		number_json(field->max));
}

const struct field_type field_integer = { read_integer, write_integer,
	.describe = describe_number };
const struct field_type field_number = { read_number, write_number, .describe = describe_number };
const struct field_type field_boolean = { read_boolean, write_boolean,
	.describe = describe_boolean };
const struct field_type field_text = { read_text, write_text, .describe = describe_text };
const struct field_type field_choice = { read_choice, write_choice, .describe = describe_choice };
const struct field_type field_reference = { read_reference, write_text, describe_reference,
	"Name" };
const struct field_type field_object = { .read = read_object, .write = write_object };
const struct field_type field_pointer = { .read = read_pointer, .write = write_pointer };
const struct field_type field_optional = { .read = read_optional, .write = write_optional };
const struct field_type field_list = { read_list, write_list, .describe = describe_list };

static void enter(struct reader *reader, const char *name)
{
	append(reader->path, sizeof reader->path, "%s%s", reader->path[0] ? "." : "", name);
}

json_t *field_initial(const struct field *field)
{
	json_t *parsed = json_loads(field->initial, JSON_DECODE_ANY, NULL);

	return parsed ? parsed : json_string(field->initial);
}

static bool read_initial(struct reader *reader, const struct field *field, void *member)
{
	json_t *value = field_initial(field);
	bool ok = field->type->read(reader, field, value, member);

	json_decref(value);
	return ok;
}

static bool read_fields(
	struct reader *reader, const struct shape *shape, json_t *value, void *object)
{
	size_t path_end = strlen(reader->path);
	bool ok = true;

	for (const struct field *field = shape->fields; ok && field->name; field++) {
		json_t *given = json_object_get(value, field->name);
		void *member = (char *)object + field->offset;

		enter(reader, field->name);
		if (given && !json_is_null(given))
			ok = field->type->read(reader, field, given, member);
		else if (field->initial)
			ok = read_initial(reader, field, member);
		else if (field->required)
			ok = reader_fail(reader, ERROR_MISSING, "",
				"%s is missing. Add it: %s needs one.", reader->path, shape->noun);
		reader->path[path_end] = '\0';
	}
	return ok;
}

static bool has_field(const struct shape *shape, const char *name)
{
	for (const struct field *field = shape->fields; field->name; field++)
		if (strcmp(field->name, name) == 0)
			return true;
	return false;
}

static void list_fields(char *text, size_t size, const struct shape *shape)
{
	for (const struct field *field = shape->fields; field->name; field++)
		append(text, size, "%s%s", text[0] ? ", " : "", field->name);
}

static bool check_keys(struct reader *reader, const struct shape *shape,
	const struct shape *variant, json_t *value)
{
	const char *key;
	json_t *given;

	json_object_foreach(value, key, given) {
		char known[360] = "";

		if (has_field(shape, key) || (variant && has_field(variant, key)))
			continue;
		list_fields(known, sizeof known, shape);
		if (variant)
			list_fields(known, sizeof known, variant);

		struct reader inner = *reader;

		enter(&inner, key);
		error_format(reader->err, ERROR_UNKNOWN_FIELD,
			"%s is not a field of %s. Remove it, or use one of: %s.", inner.path,
			(variant ? variant : shape)->noun, known);
		return error_point_path(reader->err, reader->path, "") ||
			error_point_into(reader->err, key);
	}
	return true;
}

bool shape_read(struct reader *reader, const struct shape *shape, json_t *value, void *object)
{
	if (!json_is_object(value))
		return reader_refuse(reader, ERROR_WRONG_TYPE, value,
			       "Describe %s in curly brackets.", shape->noun) ||
			error_add_text(reader->err, "expected", "object");
	if (shape->variant && !read_fields(reader, shape, value, object))
		return false;

	/* Keys come first: a misspelt one explains a missing one. */
	const struct shape *variant = shape->variant ? shape->variant(object) : NULL;

	return check_keys(reader, shape, variant, value) &&
		read_fields(reader, variant ? variant : shape, value, object) &&
		(!variant || !variant->finish || variant->finish(reader, object)) &&
		(!shape->finish || shape->finish(reader, object));
}

bool shape_read_plain(const struct shape *shape, json_t *value, void *object, struct error *err)
{
	return shape_read(&(struct reader){ .err = err }, shape, value, object);
}

static void write_fields(json_t *document, const struct shape *shape, const void *object)
{
	for (const struct field *field = shape->fields; field->name; field++) {
		json_t *value = field->type->write(field, (const char *)object + field->offset);

		if (value)
			json_object_set_new(document, field->name, value);
	}
}

json_t *shape_write(const struct shape *shape, const void *object)
{
	json_t *document = json_object();

	write_fields(document, shape, object);
	if (shape->variant)
		write_fields(document, shape->variant(object), object);
	return document;
}
