/* A text as lines of code points, with everything that cannot be drawn taken out. */
#pragma once

#include "proto/util.h"

struct passage_line {
	const uint32_t *codes;
	int length;
};

struct passage {
	struct passage_line *lines;
	int line_count; /* at least 1 */
	/* Latin, Greek and Cyrillic only, which stay legible at sizes where other scripts do not.
	 */
	bool simple;
	uint32_t *codes;
};

/* From UTF-8. Any kind of line ending will do, and one at the very end adds no line. */
NEVER_NULL struct passage *passage_create(const char *text);
void passage_destroy(struct passage *passage);

/* True of what belongs to the character before it, such as an accent or a tone mark. */
bool code_is_mark(uint32_t code);
