#include "server/text/wrap.h"

#include <stdlib.h>
#include <unicode/ubrk.h>
#include <unicode/utf16.h>

/* What kind of boundary comes before a character. */
enum {
	BEFORE_LETTER = 1,
	BEFORE_WORD = 2,
};

static void mark_boundaries(
	struct passage_line text, UBreakIteratorType type, uint8_t flag, uint8_t *boundaries)
{
	UChar *units = xcalloc(2 * text.length + 1, sizeof *units);
	UErrorCode status = U_ZERO_ERROR;
	int count = 0;

	for (int i = 0; i < text.length; i++)
		U16_APPEND_UNSAFE(units, count, text.codes[i]);

	UBreakIterator *breaks = ubrk_open(type, "", units, count, &status);

	if (U_FAILURE(status))
		abort(); /* only when memory is exhausted */
	for (int i = 0, unit = 0, next = ubrk_next(breaks); i < text.length; i++) {
		if (unit == next) {
			boundaries[i] |= flag;
			next = ubrk_next(breaks);
		}
		unit += U16_LENGTH(text.codes[i]);
	}
	ubrk_close(breaks);
	free(units);
}

int wrap_line(struct passage_line text, const int64_t *advances, int64_t width,
	struct passage_line *lines, bool *split)
{
	uint8_t *boundaries = xcalloc(text.length + 1, 1);
	int count = 0, start = 0;

	mark_boundaries(text, UBRK_CHARACTER, BEFORE_LETTER, boundaries);
	mark_boundaries(text, UBRK_LINE, BEFORE_WORD, boundaries);
	do {
		int end = start, word = start, letter = start;

		/* Spaces may hang past the edge, and a line takes at least one letter. */
		for (int64_t used = 0; end < text.length; end++) {
			word = boundaries[end] & BEFORE_WORD ? end : word;
			letter = boundaries[end] & BEFORE_LETTER ? end : letter;
			used += advances[end];
			if (used > width && text.codes[end] != ' ' && letter > start) {
				*split |= word == start;
				end = word > start ? word : letter;
				break;
			}
		}

		struct passage_line line = { text.codes + start, text.colors + start, end - start,
			text.direction };

		while (line.length > 0 && line.codes[line.length - 1] == ' ')
			line.length--;
		lines[count++] = line;
		start = end;
	} while (start < text.length);
	free(boundaries);
	return count;
}
