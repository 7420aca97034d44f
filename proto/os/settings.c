#include "proto/os/settings.h"

#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "proto/base/text.h"
#include "proto/os/file.h"

struct reading {
	const struct program_settings *settings;
	void *values;
	bool *given; /* by a flag, for each row of the table */
	const char *config_path;
	struct error *err;
	bool failed;
};

static const struct setting config_flag = { .name = "config",
	.value = "FILE",
	.help = "read \"name = value\" lines; flags win over them" };
static const struct setting help_flag = { .name = "help", .help = "show this text" };
static const struct setting version_flag = { .name = "version", .help = "show the version" };

static void print_setting(const struct setting *setting)
{
	char flag[64];

	snprintf(flag, sizeof flag, "--%s %s", setting->name, setting->value ? setting->value : "");
	printf("  %-29s %s", flag, setting->help);
	if (setting->initial)
		printf(" (default %s)", setting->initial);
	putchar('\n');
}

static void print_help(const struct program_settings *settings)
{
	printf("%s\n", settings->usage);
	for (size_t i = 0; i < settings->count; i++)
		print_setting(&settings->table[i]);
	print_setting(&config_flag);
	print_setting(&help_flag);
	print_setting(&version_flag);
}

static bool is_named(const struct setting *setting, const char *name, size_t length)
{
	return strlen(setting->name) == length && strncasecmp(setting->name, name, length) == 0;
}

static const struct setting *find(const struct reading *reading, const char *name, size_t length)
{
	for (size_t i = 0; i < reading->settings->count; i++)
		if (is_named(&reading->settings->table[i], name, length))
			return &reading->settings->table[i];
	return NULL;
}

static bool append(const struct setting *setting, struct setting_list *list, const char *text,
	struct error *err)
{
	if (list->count == SETTING_LIST_MAX)
		return error_set(err, ERROR_INVALID, "%s is given more than %d times. Give fewer.",
			setting->name, SETTING_LIST_MAX);
	list->at[list->count++] = text;
	return true;
}

static bool assign(const struct reading *reading, const struct setting *setting, const char *text)
{
	static const char *const answers[] = { "no", "yes", "false", "true", "off", "on", "0",
		"1" };
	void *member = (char *)reading->values + setting->offset;
	int64_t number;

	switch (setting->kind) {
	case SETTING_TEXT:
	case SETTING_SECRET:
		*(const char **)member = text;
		return *text ||
			error_set(reading->err, ERROR_INVALID, "%s is empty. Give it a %s.",
				setting->name, setting->value);
	case SETTING_LIST:
		return append(setting, member, text, reading->err);
	case SETTING_NUMBER:
		if (!text_to_int(text, &number) || number < setting->min || number > setting->max)
			return error_set(reading->err, ERROR_INVALID,
				"%s is \"%s\". Use a whole number from %d to %d.", setting->name,
				text, setting->min, setting->max);
		*(int *)member = (int)number;
		return true;
	case SETTING_SWITCH:
		for (size_t i = 0; i < ARRAY_LEN(answers); i++) {
			if (strcasecmp(text, answers[i]) == 0) {
				*(bool *)member = i % 2;
				return true;
			}
		}
		break;
	}
	return error_set(
		reading->err, ERROR_INVALID, "%s is \"%s\". Use yes or no.", setting->name, text);
}

static bool is_quoted(const char *text)
{
	size_t length = strlen(text);

	return length >= 2 && strchr("\"'", text[0]) && text[length - 1] == text[0];
}

/* A copy, without any quotes around it, that lasts as long as the process. */
static const char *keep_unquoted(const char *text)
{
	static char **kept;
	static size_t count;
	size_t length = strlen(text);
	bool quoted = is_quoted(text);

	kept = xrealloc(kept, count + 1, sizeof *kept);
	kept[count] = xasprintf("%.*s", (int)length - 2 * quoted, text + quoted);
	return kept[count++];
}

static int take_line(void *context, const char *section, const char *name, const char *text)
{
	struct reading *reading = context;
	const struct setting *setting = find(reading, name, strlen(name));

	if (reading->failed)
		return 0;

	/* With its = left out, a secret would be taken for part of the name. */
	const struct setting *first_word = find(reading, name, strcspn(name, " \t"));

	if (!setting && first_word)
		return 0;
	if (!setting)
		reading->failed = !error_set(reading->err, ERROR_INVALID,
			"There is no setting \"%s\". See %s --help.", name,
			reading->settings->program);
	else if (!is_quoted(text) && (strstr(text, " #") || strstr(text, "\t#")))
		reading->failed = !error_set(reading->err, ERROR_INVALID,
			"%s is \"%s\", where # may start a comment. Give the comment its own "
			"line, or put the value in quotes.",
			setting->name, setting->kind == SETTING_SECRET ? "…" : text);
	else if (!reading->given[setting - reading->settings->table])
		reading->failed = !assign(reading, setting, keep_unquoted(text));
	return !reading->failed;
}

static bool read_file(struct reading *reading)
{
	const char *path = reading->config_path;
	size_t size;
	char *text = file_read(path, 1 << 20, &size, reading->err);

	if (!text)
		return false;

	bool is_utf8 = strlen(text) == size && text_is_valid(text);

	/* inih ends lines at LF alone, so one comment would swallow a file of CR line ends. */
	for (char *end = text; (end = strchr(end, '\r')); end++)
		if (end[1] != '\n')
			*end = '\n';

	/* Debian's inih takes its options at run time. Its defaults would misread these files. */
	ini_allow_multiline = false;
	ini_stop_on_first_error = true;
	ini_max_line = 8192;

	int line = is_utf8 ? ini_parse_string(text, take_line, reading) : 0;

	free(text);
	if (!is_utf8)
		return error_set(
			reading->err, ERROR_MALFORMED, "%s is not UTF-8. Save it as UTF-8.", path);
	if (line && !reading->failed)
		error_format(reading->err, ERROR_MALFORMED, "Write it as \"name = value\".");
	return line == 0 || error_prefix(reading->err, "%s, line %d: ", path, line);
}

/* Takes argv[*at], and the next word too if that is its value. */
static bool take_flag(struct reading *reading, int argc, char *const *argv, int *at)
{
	const char *word = argv[*at], *equals = strchr(word, '=');
	size_t length = strcspn(word, "=");
	const struct setting *setting = NULL;

	if (strncmp(word, "--", 2) == 0)
		setting = is_named(&config_flag, word + 2, length - 2)
			? &config_flag
			: find(reading, word + 2, length - 2);
	if (!setting)
		return error_set(reading->err, ERROR_INVALID,
			"There is no flag \"%.*s\". See %s --help.", (int)length, word,
			reading->settings->program);
	if (setting->kind == SETTING_SECRET)
		return error_set(reading->err, ERROR_INVALID,
			"--%s is on the command line, which other users can read. Put it in the "
			"--config file.",
			setting->name);

	const char *text = equals ? equals + 1 : "yes";

	if (!equals && setting->kind != SETTING_SWITCH) {
		if (*at + 1 == argc || strncmp(argv[*at + 1], "--", 2) == 0)
			return error_set(reading->err, ERROR_INVALID,
				"%s has no value. Write %s %s.", word, word, setting->value);
		text = argv[++*at];
	}
	if (setting == &config_flag) {
		reading->config_path = text;
		return true;
	}
	reading->given[setting - reading->settings->table] = true;
	return assign(reading, setting, text) || error_prefix(reading->err, "--");
}

enum settings_outcome settings_read(const struct program_settings *settings, void *values, int argc,
	char *const *argv, struct error *err)
{
	for (int at = 1; at < argc; at++) {
		if (strcmp(argv[at], "--help") == 0 || strcmp(argv[at], "-h") == 0)
			print_help(settings);
		else if (strcmp(argv[at], "--version") == 0)
			printf("%s %s\n", settings->program, LAMPWALL_VERSION);
		else
			continue;
		return SETTINGS_ANSWERED;
	}

	struct reading reading = {
		.settings = settings,
		.values = values,
		.given = xcalloc(settings->count, sizeof(bool)),
		.err = err,
	};
	bool ok = true;

	for (size_t i = 0; ok && i < settings->count; i++)
		if (settings->table[i].initial)
			ok = assign(&reading, &settings->table[i], settings->table[i].initial);
	for (int at = 1; ok && at < argc; at++)
		ok = take_flag(&reading, argc, argv, &at);
	if (ok && reading.config_path)
		ok = read_file(&reading);
	free(reading.given);
	return ok ? SETTINGS_RUN : SETTINGS_REFUSED;
}
