#include "node/config/spec.h"

#include <assert.h>
#include <string.h>
#include <strings.h>

#include "proto/base/text.h"
#include "proto/pixel/image.h"

const char *const spec_no_yes[] = { "no", "yes", NULL };

/* Words for a message, with commas between. */
struct list {
	char text[300];
};

static void list_add(struct list *list, const char *word)
{
	size_t used = strlen(list->text);

	snprintf(list->text + used, sizeof list->text - used, "%s%s", used ? ", " : "", word);
}

static struct list allowed_values(const struct spec_option *option)
{
	struct list list = { "" };

	if (!option->choices)
		snprintf(list.text, sizeof list.text, "%d to %d", option->min, option->max);
	for (size_t i = 0; option->choices && option->choices[i]; i++)
		list_add(&list, option->choices[i]);
	return list;
}

static char *trim(char *text)
{
	for (size_t length = strlen(text); length > 0 && text[length - 1] == ' '; length--)
		text[length - 1] = '\0';
	return text + strspn(text, " ");
}

static bool find_kind(
	size_t *row, const struct spec_family *family, const char *kind, struct error *err)
{
	struct list kinds = { "" };

	for (*row = 0; *row < family->count; ++*row) {
		if (strcasecmp(family->form(*row)->kind, kind) == 0)
			return true;
		list_add(&kinds, family->form(*row)->kind);
	}
	return error_set(err, ERROR_INVALID, "There is no %s \"%.80s\". Use one of: %s.",
		family->noun, kind, kinds.text);
}

static bool take_argument(struct spec *spec, const char *argument, struct error *err)
{
	const struct spec_form *form = spec->form;

	if (argument && !form->argument)
		return error_set(err, ERROR_INVALID,
			"%s takes nothing after a colon. Remove \":%.80s\".", form->kind, argument);
	if (!argument)
		argument = form->initial ? form->initial : "";
	if (form->argument && !*argument)
		return error_set(err, ERROR_INVALID, "%s has no %s. Write %s:%s.", form->kind,
			form->argument, form->kind, form->argument);
	snprintf(spec->argument, sizeof spec->argument, "%s", argument);
	return true;
}

static bool take_value(
	int *value, const struct spec_option *option, const char *text, struct error *err)
{
	int64_t number;

	for (*value = 0; option->choices && option->choices[*value]; ++*value)
		if (strcasecmp(option->choices[*value], text) == 0)
			return true;
	if (option->choices == spec_no_yes && (strcmp(text, "0") == 0 || strcmp(text, "1") == 0)) {
		*value = *text == '1';
		return true;
	}
	if (option->choices || !text_to_int(text, &number) || number < option->min ||
		number > option->max)
		return error_set(err, ERROR_INVALID, "%s is \"%.80s\". Use %s %s.", option->name,
			text, option->choices ? "one of:" : "a whole number from",
			allowed_values(option).text);
	*value = (int)number;
	return true;
}

/* All the texts together are shorter than the spec that they came from. */
static bool take_text(struct spec *spec, size_t index, const char *text, struct error *err)
{
	const struct spec_option *option = &spec->form->options[index];

	if (!*text)
		return error_set(err, ERROR_INVALID, "%s is empty. Write %s=%s.", option->name,
			option->name, option->text);
	spec->values[index] = (int)++spec->texts_used;
	memcpy(spec->texts + spec->texts_used, text, strlen(text) + 1);
	spec->texts_used += strlen(text);
	return true;
}

static bool take_option(struct spec *spec, char *text, bool *given, struct error *err)
{
	const struct spec_form *form = spec->form;
	const char *name = trim(strsep(&text, "="));
	struct list names = { "" };

	for (size_t i = 0; i < form->option_count; i++) {
		list_add(&names, form->options[i].name);
		if (strcasecmp(form->options[i].name, name) != 0)
			continue;
		if (given[i])
			return error_set(err, ERROR_INVALID, "%s is given twice. Keep one.", name);
		given[i] = true;

		const char *value = text ? trim(text) : "";

		return form->options[i].text
			? take_text(spec, i, value, err)
			: take_value(&spec->values[i], &form->options[i], value, err);
	}
	return error_set(err, ERROR_INVALID, "%s has no option \"%.80s\". %s%s.", form->kind, name,
		form->option_count ? "Use one of: " : "Remove it and its comma", names.text);
}

bool spec_parse(struct spec *spec, size_t *row, const struct spec_family *family, const char *text,
	struct error *err)
{
	char copy[SPEC_SIZE], *rest = copy;
	bool given[SPEC_OPTIONS_MAX] = { false };

	if (snprintf(copy, sizeof copy, "%s", text) >= SPEC_SIZE)
		return error_set(err, ERROR_TOO_LARGE, "The %s is over %d bytes long. Shorten it.",
			family->noun, SPEC_SIZE - 1);

	char *argument = strsep(&rest, ",");

	if (!find_kind(row, family, trim(strsep(&argument, ":")), err))
		return false;
	*spec = (struct spec){ .form = family->form(*row) };
	assert(spec->form->option_count <= SPEC_OPTIONS_MAX);
	for (size_t i = 0; i < spec->form->option_count; i++)
		spec->values[i] = spec->form->options[i].initial;
	if (!take_argument(spec, argument ? trim(argument) : NULL, err))
		return false;
	while (rest)
		if (!take_option(spec, strsep(&rest, ","), given, err))
			return false;
	return true;
}

static size_t index_of(const struct spec *spec, const char *name)
{
	size_t i = 0;

	while (i < spec->form->option_count && strcmp(spec->form->options[i].name, name) != 0)
		i++;
	assert(i < spec->form->option_count);
	return i;
}

int spec_value(const struct spec *spec, const char *name)
{
	return spec->values[index_of(spec, name)];
}

const char *spec_word(const struct spec *spec, const char *name)
{
	return spec->form->options[index_of(spec, name)].choices[spec_value(spec, name)];
}

const char *spec_text(const struct spec *spec, const char *name)
{
	int start = spec_value(spec, name);

	return start ? spec->texts + start : NULL;
}

bool spec_size(const struct spec *spec, int *width, int *height, struct error *err)
{
	char copy[SPEC_SIZE], *second = memcpy(copy, spec->argument, sizeof copy);
	char *first = strsep(&second, "xX");
	int64_t across, down;

	if (!second || !text_to_int(trim(first), &across) || !text_to_int(trim(second), &down) ||
		!image_size_ok(across, down))
		return error_set(err, ERROR_INVALID,
			"The size is \"%.80s\". Give one module's width and height in LEDs, as in "
			"%s:64x32.",
			spec->argument, spec->form->kind);
	*width = (int)across;
	*height = (int)down;
	return true;
}

static void print_option(const struct spec_option *option, FILE *out)
{
	char head[64];
	const char *value = option->choices ? "WORD" : "N";

	snprintf(head, sizeof head, ",%s=%s", option->name, option->text ? option->text : value);
	if (option->text) {
		fprintf(out, "    %-20s %s\n", head, option->help);
		return;
	}
	fprintf(out, "    %-20s %s: %s ", head, option->help, allowed_values(option).text);
	if (option->choices)
		fprintf(out, "(default %s)\n", option->choices[option->initial]);
	else
		fprintf(out, "(default %d)\n", option->initial);
}

void spec_print_help(const struct spec_family *family, FILE *out)
{
	for (size_t row = 0; row < family->count; row++) {
		const struct spec_form *form = family->form(row);
		char head[64];

		snprintf(head, sizeof head, "%s%s%s", form->kind, form->argument ? ":" : "",
			form->argument ? form->argument : "");
		fprintf(out, "  %-22s %s", head, form->help);
		if (form->initial)
			fprintf(out, " (default %s)", form->initial);
		fputc('\n', out);
		for (size_t i = 0; i < form->option_count; i++)
			print_option(&form->options[i], out);
	}
}
