/* An error names the thing, its value and the remedy: in words for people, and as data. */
#pragma once

#include "proto/base/util.h"

/*
 * Each code's name in the API and its HTTP status. docs/api.md lists them with their arguments.
 * The general ones come first; the rest say exactly what is wrong.
 */
#define ERROR_CODES(ROW) \
	ROW(MALFORMED, "malformed", 400)       /* cannot be parsed at all */ \
	ROW(INVALID, "invalid", 422)           /* parsed, but a value is wrong */ \
	ROW(UNAUTHORIZED, "unauthorized", 401) /* no credentials, or wrong ones */ \
	ROW(FORBIDDEN, "forbidden", 403)       /* credentials that are not enough */ \
	ROW(THROTTLED, "throttled", 429)       /* too many tries */ \
	ROW(NOT_FOUND, "not_found", 404) \
	ROW(CONFLICT, "conflict", 409)       /* clashes with something that exists */ \
	ROW(STALE, "stale", 412)             /* it has changed since the caller read it */ \
	ROW(TOO_LARGE, "too_large", 413)     /* past a documented limit */ \
	ROW(UNSUPPORTED, "unsupported", 415) /* a format that we do not read */ \
	ROW(UNAVAILABLE, "unavailable", 503) /* may work later */ \
	ROW(STORAGE, "storage", 507)         /* the disk is full or read-only */ \
	ROW(SYSTEM, "system", 500) \
	ROW(WRONG_METHOD, "wrong_method", 405) \
	ROW(MISSING, "missing", 422) \
	ROW(UNKNOWN_FIELD, "unknown_field", 422) \
	ROW(UNKNOWN_PARAMETER, "unknown_parameter", 422) \
	ROW(WRONG_TYPE, "wrong_type", 422) \
	ROW(OUT_OF_RANGE, "out_of_range", 422) \
	ROW(WRONG_LENGTH, "wrong_length", 422) \
	ROW(WRONG_COUNT, "wrong_count", 422) \
	ROW(NOT_A_CHOICE, "not_a_choice", 422) \
	ROW(BAD_FORMAT, "bad_format", 422) \
	ROW(BAD_NAME, "bad_name", 422) \
	ROW(UNKNOWN_NAME, "unknown_name", 422) \
	ROW(PATH_MISMATCH, "path_mismatch", 422) \
	ROW(INCOMPATIBLE, "incompatible", 422) \
	ROW(DUPLICATE, "duplicate", 422) \
	ROW(OFF_CANVAS, "off_canvas", 422) \
	ROW(NOT_AFTER_START, "not_after_start", 422) \
	ROW(NEVER_OCCURS, "never_occurs", 422) \
	ROW(OVERLAPS_ITSELF, "overlaps_itself", 422) \
	ROW(AMBIGUOUS_DATE, "ambiguous_date", 422)

#define ERROR_ENUMERATOR(id, name, status) ERROR_##id,
enum error_code {
	ERROR_NONE,
	ERROR_CODES(ERROR_ENUMERATOR) ERROR_CODE_COUNT,
};

/* A plain value, since the node uses it and it crosses the jail's socket. All is valid UTF-8. */
struct error {
	enum error_code code;
	char pointer[160]; /* RFC 6901, to the field at fault; or empty */
	char args[384];    /* a JSON object, such as {"min":0.1,"max":10000}; or empty */
	char message[512]; /* for people. No program reads it. */
};

/* What is not a code counts as ERROR_SYSTEM. */
const char *error_name(enum error_code code);
int error_status(enum error_code code);

/* Starts an error, with no pointer and no arguments. */
void error_format(struct error *err, enum error_code code, const char *format, ...)
	PRINTF_LIKE(3, 4);
/* These add to the message, and keep the rest. */
void error_prepend(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);
void error_append(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * The helpers below return false, so that they can follow error_set() with ||. An argument that
 * does not fit is left out, and a pointer that does not fit stops at the last whole step.
 */
bool error_add_number(struct error *err, const char *name, double value);
bool error_add_text(struct error *err, const char *name, const char *value);
/* The list ends with NULL. */
bool error_add_texts(struct error *err, const char *name, const char *const *values);
/* `json` must be one valid JSON value. */
bool error_add_json(struct error *err, const char *name, const char *json);
bool error_add_range(struct error *err, double min, double max);

/* Sets the pointer, which must be escaped already: "/panels/%zu". */
bool error_point(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);
/* Moves the pointer down to a member of what it names. The key may be any text. */
bool error_point_into(struct error *err, const char *key);
/* Makes the pointer relative to `outer`. Unlike the others, true if it was at or below that. */
bool error_point_from(struct error *err, const char *outer);

/* The error that a process we do not trust sent, or as much of it as is safe to pass on. */
struct error error_from_untrusted(const struct error *sent);

static inline bool error_failed(void)
{
	return false;
}

/*
 * Each gives false, so that a failing function can return it. They are macros so that static
 * analysis sees the false too.
 */
#define error_set(...) (error_format(__VA_ARGS__), error_failed())
#define error_prefix(...) (error_prepend(__VA_ARGS__), error_failed())
/* About one field: error_set_at(err, ERROR_MISSING, "/height", "height is missing. …") */
#define error_set_at(err, code, pointer, ...) \
	(error_format(err, code, __VA_ARGS__), error_point(err, "%s", pointer), error_failed())
/* About one line of a file. */
#define error_set_line(err, code, line, ...) \
	(error_format(err, code, __VA_ARGS__), error_add_number(err, "line", line), error_failed())
