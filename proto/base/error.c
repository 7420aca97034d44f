#include "proto/base/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "proto/base/text.h"

#define ARGS_SIZE sizeof(((struct error *)NULL)->args)

#define CODE_ROW(id, name, status) [ERROR_##id] = { name, status },
static const struct code {
	const char *name;
	int status;
} codes[ERROR_CODE_COUNT] = { ERROR_CODES(CODE_ROW) };

static const struct code *row_of(enum error_code code)
{
	return &codes[code > ERROR_NONE && code < ERROR_CODE_COUNT ? code : ERROR_SYSTEM];
}

const char *error_name(enum error_code code)
{
	return row_of(code)->name;
}

int error_status(enum error_code code)
{
	return row_of(code)->status;
}

void error_format(struct error *err, enum error_code code, const char *format, ...)
{
	struct error made = { .code = code }; /* apart, since an argument may be err's message */
	va_list args;

	va_start(args, format);
	vsnprintf(made.message, sizeof made.message, format, args);
	va_end(args);
	text_mend(made.message);
	*err = made;
}

static void join_message(struct error *err, const char *start, const char *end)
{
	struct error joined;

	error_format(&joined, err->code, "%s%s", start, end);
	memcpy(err->message, joined.message, sizeof err->message);
}

void error_prepend(struct error *err, const char *format, ...)
{
	char prefix[sizeof err->message];
	va_list args;

	va_start(args, format);
	vsnprintf(prefix, sizeof prefix, format, args);
	va_end(args);
	join_message(err, prefix, err->message);
}

void error_append(struct error *err, const char *format, ...)
{
	char suffix[sizeof err->message];
	va_list args;

	va_start(args, format);
	vsnprintf(suffix, sizeof suffix, format, args);
	va_end(args);
	join_message(err, err->message, suffix);
}

/* Text that is cut short here is too long for any member of an error, so it is never used. */
struct draft {
	char text[ARGS_SIZE + 1];
	size_t length;
};

static void put(struct draft *draft, const char *text, size_t length)
{
	length = MIN(length, ARGS_SIZE - draft->length);
	memcpy(draft->text + draft->length, text, length);
	draft->length += length;
	draft->text[draft->length] = '\0';
}

static void put_text(struct draft *draft, const char *text)
{
	put(draft, text, strlen(text));
}

static void put_quoted(struct draft *draft, const char *text)
{
	put_text(draft, "\"");
	for (; *text; text++) {
		char escape[8];

		if ((uint8_t)*text < ' ' || *text == '"' || *text == '\\')
			put(draft, escape,
				snprintf(escape, sizeof escape, "\\u%04x", (uint8_t)*text));
		else
			put(draft, text, 1);
	}
	put_text(draft, "\"");
}

bool error_add_json(struct error *err, const char *name, const char *json)
{
	struct draft args = { 0 };

	put(&args, err->args, MAX(strlen(err->args), 1) - 1);
	put_text(&args, args.length ? "," : "{");
	put_quoted(&args, name);
	put_text(&args, ":");
	put_text(&args, json);
	put_text(&args, "}");
	text_mend(args.text);
	if (args.length < sizeof err->args)
		memcpy(err->args, args.text, args.length + 1);
	return false;
}

bool error_add_number(struct error *err, const char *name, double value)
{
	char json[32];

	snprintf(json, sizeof json, "%.16g", value);
	return isfinite(value) && error_add_json(err, name, json);
}

bool error_add_text(struct error *err, const char *name, const char *value)
{
	struct draft json = { 0 };

	put_quoted(&json, value);
	return error_add_json(err, name, json.text);
}

bool error_add_texts(struct error *err, const char *name, const char *const *values)
{
	struct draft json = { 0 };

	put_text(&json, "[");
	for (size_t i = 0; values[i]; i++) {
		put_text(&json, i ? "," : "");
		put_quoted(&json, values[i]);
	}
	put_text(&json, "]");
	return error_add_json(err, name, json.text);
}

bool error_add_range(struct error *err, double min, double max)
{
	return error_add_number(err, "min", min) || error_add_number(err, "max", max);
}

bool error_point(struct error *err, const char *format, ...)
{
	char pointer[sizeof err->pointer + 1];
	va_list args;

	va_start(args, format);
	vsnprintf(pointer, sizeof pointer, format, args);
	va_end(args);
	if (strlen(pointer) == sizeof err->pointer) {
		char *last = strrchr(pointer, '/');

		*(last ? last : pointer) = '\0';
	}
	text_mend(pointer);
	memcpy(err->pointer, pointer, strlen(pointer) + 1);
	return false;
}

bool error_point_into(struct error *err, const char *key)
{
	struct draft step = { 0 };

	for (; *key; key++) {
		if (*key == '~' || *key == '/')
			put_text(&step, *key == '~' ? "~0" : "~1");
		else
			put(&step, key, 1);
	}
	return error_point(err, "%s/%s", err->pointer, step.text);
}

bool error_point_from(struct error *err, const char *outer)
{
	size_t length = strlen(outer);

	if (strncmp(err->pointer, outer, length) != 0 ||
		(err->pointer[length] && err->pointer[length] != '/'))
		return false;
	error_point(err, "%s", err->pointer + length);
	return true;
}

struct error error_from_untrusted(const struct error *sent)
{
	/* It has read a file, so it can have nothing to say of a field, or of the caller. */
	bool believed = sent->code == ERROR_TOO_LARGE || sent->code == ERROR_SYSTEM;
	struct error checked;

	error_format(&checked, believed ? sent->code : ERROR_UNSUPPORTED, "%.*s",
		(int)sizeof sent->message - 1, sent->message);
	return checked;
}
