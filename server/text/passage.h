/* A text as lines of code points, with everything that cannot be drawn taken out. */
#pragma once

#include "proto/pixel/image.h"

enum reading {
	READING_OF_TEXT, /* that of its first letter */
	READING_LTR,
	READING_RTL,
};

struct passage_line {
	const uint32_t *codes;
	const struct rgb *colors; /* of each */
	int length;
	enum reading direction;
};

struct passage {
	struct passage_line *lines;
	int line_count; /* at least 1 */
	int length;     /* of all lines */
	bool simple;    /* Latin, Greek and Cyrillic only, which stay legible when small */
	bool ascii;     /* or has a stand-in there */
	uint32_t *codes;
	struct rgb *colors;
};

/* From inked text (markup.h). Any kind of line ending will do, and one at the very end adds no
 * line. */
NEVER_NULL struct passage *passage_create(const char *text, struct rgb color);
void passage_destroy(struct passage *passage);

/* True of what belongs to the character before it, such as an accent or a tone mark. */
bool code_is_mark(uint32_t code);
/* The ASCII for punctuation that phones and word processors put in its place; or else the code. */
uint32_t code_stand_in(uint32_t code);
