/* A variable is a value that text shows in place of {{name}}, or of {{name|fallback}}. */
#pragma once

#include "server/resource/show.h"

struct variable {
	struct resource resource;
	const char *value;
	int64_t expires_us;  /* from then on it counts as unset; 0 for never */
	int64_t duration_ms; /* only in a request, which turns it into an instant */
};

extern const struct kind variable_kind;
SHOW_ACCESSORS(variable, struct variable, KIND_VARIABLE)

/*
 * The text as it reads at an instant; the caller frees it. A variable that is unset gives its
 * fallback, or nothing. Values are not expanded in turn. Lowers *until_us to the next expiry.
 */
NEVER_NULL char *variables_expand(
	const struct show *show, const char *text, int64_t at_us, int64_t *until_us);
/*
 * The text's mentions alone; the caller frees them. Expanded, they tell one reading of the text
 * from another, at a cost that does not depend on its length.
 */
NEVER_NULL char *variables_extract(const char *text);

/* A set of names is an object with them as its keys. This adds those that a text mentions. */
void variables_list(const char *text, json_t *names);
/* A new set of those that were set, changed or deleted. */
json_t *variables_changed(const struct show *before, const struct show *after);
bool variables_overlap(json_t *some, json_t *others);
