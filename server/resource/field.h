/*
 * A resource's fields are described once, in a table. The table reads JSON into a struct, checks
 * it, words the errors, and writes the struct back out with its defaults filled in. It is also
 * printed as schema/fields.json, for the API's description and the dashboard.
 */
#pragma once

#include <jansson.h>

#include "proto/base/error.h"

#define PATH_SIZE 160

struct field;
struct resource;

/* The state of reading one resource. */
struct reader {
	struct resource *resource; /* owns all that is allocated */
	char path[PATH_SIZE];      /* the value in hand, such as items[2].speed */
	struct error *err;
};

struct field_type {
	bool (*read)(struct reader *reader, const struct field *field, json_t *value, void *member);
	/* NULL leaves the field out of the document. */
	json_t *(*write)(const struct field *field, const void *member);
	/* Its JSON Schema. Objects and optional values need none: schema.c follows their rows. */
	json_t *(*describe)(const struct field *field);
	const char *name; /* of that schema, if it is the same for every field: "Color" */
};

enum shape_use {
	SHAPE_BOTH,
	SHAPE_REQUESTS, /* shorthand, which no answer holds */
	SHAPE_ANSWERS,  /* only the server writes it */
};

/* An object's fields. The table ends with a row of zeros. */
struct shape {
	const char
		*name; /* in the API's description: "Panel". A kind with none is not described. */
	const char *noun; /* "a panel" */
	const char *help; /* optional */
	enum shape_use use;
	size_t size;
	const struct field *fields;
	/* Optional: the further fields that the ones above call for. */
	const struct shape *(*variant)(const void *object);
	const char *tag; /* the choice that decides the variant */
	/* Optional: checks the fields against each other, and derives what follows from them. */
	bool (*finish)(struct reader *reader, void *object);
};

/* A field that is missing or null takes `initial`; with none, its member stays zero. */
struct field {
	const char *name;
	size_t offset, size;
	const struct field_type *type;
	bool required;
	const char *initial;         /* JSON, or a bare word */
	double min, max;             /* of a number, of a text's length, or of a list's */
	const char *const *choices;  /* ends with NULL */
	const struct shape *shape;   /* of an object */
	const struct field *element; /* of a list, or of an optional value */
	int kind;                    /* that a reference names */
	bool may_dangle;             /* the resource that it names need not exist yet */

	/* These only describe it, and all are optional. */
	const char *help;      /* sentences, for what the name and the limits leave unsaid */
	const char *unit;      /* "px", "ms", "%" */
	const char *type_name; /* gives its choices a schema of their own: "Role" */
	bool never_null;       /* finish() fills it in, or it is left out */
	bool hidden;           /* stored, but no part of the API */
};

/* Starts a row: { FIELD(struct wall, fps, integer), .min = 1, .max = 240 } */
#define FIELD(owner, member, its_type) FIELD_AS(#member, owner, member, its_type)
#define FIELD_AS(its_name, owner, member, its_type) \
	.name = (its_name), .offset = offsetof(owner, member), \
	.size = sizeof(((owner *)NULL)->member), .type = &field_##its_type
/* A list's element: .element = ELEMENT(struct panel, object, .shape = &panel_shape) */
#define ELEMENT(c_type, its_type, ...) \
	(&(const struct field){ .size = sizeof(c_type), .type = &field_##its_type, __VA_ARGS__ })

#define LIST_OF(type) \
	struct { \
		type *at; /* NOLINT(bugprone-macro-parentheses) */ \
		size_t count; \
	}

/* Each is listed with the member that it fills. */
extern const struct field_type field_integer;   /* int or int64_t */
extern const struct field_type field_number;    /* double */
extern const struct field_type field_boolean;   /* bool */
extern const struct field_type field_text;      /* const char * */
extern const struct field_type field_choice;    /* an enum, in the order of the choices */
extern const struct field_type field_reference; /* const char *: another resource's name */
extern const struct field_type field_object;    /* the shape's struct */
extern const struct field_type field_pointer;   /* a pointer to it; NULL when not given */
extern const struct field_type field_optional;  /* a pointer to the element, or NULL */
extern const struct field_type field_list;      /* LIST_OF the element */

/* A new value, from the row's `initial`. */
json_t *field_initial(const struct field *field);
/* For a type that is written as text: a new schema with this description. */
json_t *field_describe_string(const char *help);

bool shape_read(struct reader *reader, const struct shape *shape, json_t *value, void *object);
json_t *shape_write(const struct shape *shape, const void *object);
/* Reads a request's body into `object`, a struct of plain values that is not a resource. */
bool shape_read_plain(const struct shape *shape, json_t *value, void *object, struct error *err);

/*
 * Refusing the value in hand. Each points the error at it and returns false. A message about a
 * field starts with the field's path.
 */

/* Sets "PATH is VALUE. REMEDY". */
bool reader_refuse(struct reader *reader, enum error_code code, const json_t *value,
	const char *remedy, ...) PRINTF_LIKE(4, 5);
/* The same, for a value that is not of the JSON type `expected`. */
bool reader_refuse_type(
	struct reader *reader, const json_t *value, const char *expected, const char *remedy);
/* The same, for one that is not text in the named format. */
bool reader_refuse_format(
	struct reader *reader, const json_t *value, const char *format, const char *remedy);
/* Any message, about the value or the part of it that `below` points to: "" or "/rotation". */
#define reader_fail(reader, code, below, ...) \
	(error_format((reader)->err, code, __VA_ARGS__), \
		error_point_path((reader)->err, (reader)->path, below), error_failed())

/* Points at a path of the tables' own names, such as items[2].speed, and then `below`. */
bool error_point_path(struct error *err, const char *path, const char *below);
/* For one who wrapped the user's fields in `path`: names a field in it as the user wrote it. */
bool error_unwrap(struct error *err, const char *path);
/* An error's arguments, as a new object. */
json_t *error_args(const struct error *err);
