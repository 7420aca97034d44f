#include "server/values/variable.h"

#include <stdio.h>
#include <string.h>

#include "proto/base/text.h"
#include "server/time/instant.h"

#define VALUE_MAX_CHARS 2000
#define DURATION_MAX_MS (366.0 * 24 * 3600 * 1000)
/* Many mentions of a long value must not make a text that takes seconds to lay out. */
#define VALUES_MAX_BYTES 80000

static bool finish(struct reader *reader, void *object)
{
	const char *name = reader->resource->name;
	const struct variable *variable = object;

	if (variable->expires_us && variable->duration_ms)
		return error_set_at(reader->err, ERROR_INCOMPATIBLE, "/duration_ms",
			       "Both expires and duration_ms are given. Keep one of them.") ||
			error_add_text(reader->err, "with", "expires");
	return !strpbrk(name, "{|}") ||
		error_set(reader->err, ERROR_BAD_NAME,
			"The name \"%s\" could not be written between {{ and }}. Leave out {, | and }.",
			name);
}

static const struct field fields[] = {
	{ FIELD(struct variable, value, text), .max = VALUE_MAX_CHARS, .required = true },
	{ FIELD_AS("expires", struct variable, expires_us, instant),
		.help = "From then on it counts as unset." },
	{ FIELD(struct variable, duration_ms, integer), .min = 1, .max = DURATION_MAX_MS,
		.unit = "ms",
		.help = "In place of `expires`, which it is stored as. Always null in an answer." },
	{ 0 },
};

static const struct shape shape = {
	.name = "Variable",
	.noun = "a variable",
	.size = sizeof(struct variable),
	.fields = fields,
	.finish = finish,
};

const struct kind variable_kind = {
	.noun = "variable", .collection = "variables", .state = STATE_VALUES, .shape = &shape
};

struct mention {
	const char *start, *end; /* braces included */
	char name[NAME_SIZE];
	struct bytes fallback;
};

/* Reads the mention that starts at a "{{". False if it is not one, and so stays as typed. */
static bool read_mention(const char *start, struct mention *mention)
{
	const char *name = start + 2 + strspn(start + 2, " ");
	const char *bar = name + strcspn(name, "{|}\n");
	const char *fallback = bar + (*bar == '|'), *close = fallback + strcspn(fallback, "{}\n");
	size_t length = (size_t)(bar - name);

	while (length > 0 && name[length - 1] == ' ')
		length--;
	if (length == 0 || length >= NAME_SIZE || strncmp(close, "}}", 2) != 0)
		return false;
	snprintf(mention->name, sizeof mention->name, "%.*s", (int)length, name);
	mention->start = start;
	mention->end = close + 2;
	mention->fallback = (struct bytes){ (const uint8_t *)fallback, (size_t)(close - fallback) };
	return true;
}

static bool find_mention(const char *text, struct mention *mention)
{
	for (; (text = strstr(text, "{{")); text++)
		if (read_mention(text, mention))
			return true;
	return false;
}

static struct bytes value_of(
	const struct show *show, const struct mention *mention, int64_t at_us, int64_t *until_us)
{
	const struct variable *variable = show_find_variable(show, mention->name);

	if (!variable || (variable->expires_us && variable->expires_us <= at_us))
		return mention->fallback;
	if (variable->expires_us)
		*until_us = MIN(*until_us, variable->expires_us);
	return (struct bytes){ (const uint8_t *)variable->value, strlen(variable->value) };
}

static void append(char **text, size_t *length, const void *more, size_t size)
{
	*text = xrealloc(*text, *length + size + 1, 1);
	memcpy(*text + *length, more, size);
	*length += size;
	(*text)[*length] = '\0';
}

char *variables_expand(const struct show *show, const char *text, int64_t at_us, int64_t *until_us)
{
	char *expanded = NULL;
	size_t length = 0, room = VALUES_MAX_BYTES;

	for (struct mention mention; find_mention(text, &mention); text = mention.end) {
		struct bytes value = value_of(show, &mention, at_us, until_us);

		append(&expanded, &length, text, (size_t)(mention.start - text));
		if (value.size <= room) {
			append(&expanded, &length, value.data, value.size);
			room -= value.size;
		}
	}
	append(&expanded, &length, text, strlen(text));
	return expanded;
}

char *variables_extract(const char *text)
{
	char *mentions = xstrdup("");
	size_t length = 0;

	for (struct mention mention; find_mention(text, &mention); text = mention.end) {
		append(&mentions, &length, mention.start, (size_t)(mention.end - mention.start));
		append(&mentions, &length, "\xff", 1); /* which no UTF-8 value holds */
	}
	return mentions;
}

void variables_list(const char *text, json_t *names)
{
	for (struct mention mention; find_mention(text, &mention); text = mention.end)
		json_object_set_new_nocheck(names, mention.name, json_true());
}

static bool add_name(const struct resource *before, const struct resource *after, void *names)
{
	json_object_set_new(names, (after ? after : before)->name, json_true());
	return true;
}

json_t *variables_changed(const struct show *before, const struct show *after)
{
	json_t *names = json_object();

	show_each_change_of(KIND_VARIABLE, before, after, add_name, names);
	return names;
}

bool variables_overlap(json_t *some, json_t *others)
{
	const char *name;
	json_t *unused;

	if (json_object_size(some) > json_object_size(others))
		return variables_overlap(others, some);
	json_object_foreach(some, name, unused)
		if (json_object_get(others, name))
			return true;
	return false;
}
