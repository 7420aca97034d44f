/* One table for each program drives its flags, its settings file and its --help. */
#pragma once

#include "proto/base/error.h"

enum setting_kind {
	SETTING_TEXT,   /* const char *; NULL when not given */
	SETTING_SECRET, /* the same, but only from the file, and no message repeats it */
	SETTING_NUMBER, /* int, from min to max */
	SETTING_SWITCH, /* bool */
	SETTING_LIST,   /* struct setting_list; each time that it is given adds a text */
};

#define SETTING_LIST_MAX 64

struct setting_list {
	const char *at[SETTING_LIST_MAX];
	size_t count;
};

struct setting {
	const char *name;    /* --name as a flag, "name = value" in a file */
	const char *value;   /* what --help calls its value */
	const char *help;    /* one line */
	const char *initial; /* the default, as it would be typed */
	enum setting_kind kind;
	size_t offset;
	int min, max;
};

struct program_settings {
	const char *program;
	const char *usage; /* the top of --help */
	const struct setting *table;
	size_t count;
};

enum settings_outcome {
	SETTINGS_RUN,
	SETTINGS_ANSWERED, /* --help or --version was printed */
	SETTINGS_REFUSED,  /* err says why */
};

/*
 * Fills `values` from the defaults, then the INI file named by --config, then the flags. Text
 * values last as long as the process. Call it before threads start.
 */
enum settings_outcome settings_read(const struct program_settings *settings, void *values, int argc,
	char *const *argv, struct error *err);
