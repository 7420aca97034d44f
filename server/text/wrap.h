/* Breaks a line where its language allows: by dictionary in Thai, Lao, Khmer and Burmese. */
#pragma once

#include "server/text/passage.h"

/*
 * `advances` has each character's width, in the unit of `width`. Writes the lines, which are at
 * most MAX(text.length, 1), and returns their count. Sets *split if a word is wider than a line.
 */
int wrap_line(struct passage_line text, const int64_t *advances, int64_t width,
	struct passage_line *lines, bool *split);
