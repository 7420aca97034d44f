/* A variable is a value that text shows in place of {{name}}, or of {{name|fallback}}. */
#pragma once

#include "server/show/show.h"

struct variable {
	struct resource resource;
	const char *value;
	int64_t expires_us;  /* from then on it counts as unset; 0 for never */
	int64_t duration_ms; /* only in a request, which turns it into an instant */
};

extern const struct kind variable_kind;

/* Whether the text has a {{name}}, and so can change while it plays. */
bool variables_mentioned(const char *text);
/*
 * The text as it reads at an instant; the caller frees it. A variable that is unset gives its
 * fallback, or nothing. Values are not expanded in turn. Lowers *until_us to the next expiry.
 */
NEVER_NULL char *variables_expand(
	const struct show *show, const char *text, int64_t at_us, int64_t *until_us);
