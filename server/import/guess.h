/* Judges a reading of a file by its spelling, which works on a word or two where uchardet fails. */
#pragma once

#include "proto/base/util.h"

/* A score above this reads as the code page's language. */
#define GUESS_PLAUSIBLE 0.6

struct code_page {
	const char *name;
	const char *common, *usual; /* its letters, by how often they are written */
	/* Whether a character beyond ASCII can stand between these two. */
	bool (*fits)(int32_t before, int32_t code, int32_t after);
};

/* Ends with a row of zeros. Of those that read a file alike, the first names it. */
extern const struct code_page code_pages[];

/* How well UTF-8 text that was decoded from the code page is spelled. At most 2. */
double guess_score(const struct code_page *page, const char *text);
