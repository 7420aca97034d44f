/* KIND[:ARGUMENT][,key=value…], the form of --board and --port. */
#pragma once

#include <stdio.h>

#include "proto/base/error.h"

#define SPEC_SIZE 4096
#define SPEC_OPTIONS_MAX 24

/* A whole number from min to max, one of `choices`, or text. */
struct spec_option {
	const char *name, *help;
	int initial, min, max;
	const char *const *choices; /* ends in NULL; the value is an index */
	const char *text;           /* what --help calls a text value, which the driver checks */
};

/* An option with these choices also takes 0 and 1. */
extern const char *const spec_no_yes[];

/* What a driver accepts. It drives parsing, checking and --help. */
struct spec_form {
	const char *kind, *help;
	const char *argument; /* what --help calls it; NULL if there is none */
	const char *initial;  /* the argument's default; NULL if it must be given */
	const struct spec_option *options;
	size_t option_count;
};

struct spec {
	const struct spec_form *form;
	char argument[SPEC_SIZE];
	int values[SPEC_OPTIONS_MAX]; /* for text: where it starts in `texts`, or 0 */
	char texts[SPEC_SIZE];
	size_t texts_used;
};

/* A table of drivers. */
struct spec_family {
	const char *noun;
	size_t count;
	const struct spec_form *(*form)(size_t row);
};

/* Gives the row of the kind that `text` names. */
bool spec_parse(struct spec *spec, size_t *row, const struct spec_family *family, const char *text,
	struct error *err);
/* The option must be in the form. */
int spec_value(const struct spec *spec, const char *name);
/* The same, as the word that was chosen. */
const char *spec_word(const struct spec *spec, const char *name);
/* The same, for a text option. NULL if it was not given. */
const char *spec_text(const struct spec *spec, const char *name);
/* Reads the argument as WxH, within the limits on an image. */
bool spec_size(const struct spec *spec, int *width, int *height, struct error *err);
void spec_print_help(const struct spec_family *family, FILE *out);
