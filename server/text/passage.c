#include "server/text/passage.h"

#include <hb.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/text.h"
#include "server/items/markup.h"

/* More than any language puts on a letter. Thousands would all be drawn in every frame. */
#define MAX_MARKS 8
#define REPLACEMENT_CHARACTER 0xfffd
#define BYTE_ORDER_MARK 0xfeff

bool code_is_mark(uint32_t code)
{
	hb_unicode_general_category_t category =
		hb_unicode_general_category(hb_unicode_funcs_get_default(), code);

	return category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
		category == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK ||
		category == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK;
}

uint32_t code_stand_in(uint32_t code)
{
	static const uint16_t stand_ins[][2] = { { u'‘', '\'' }, { u'’', '\'' }, { u'“', '"' },
		{ u'”', '"' }, { u'‐', '-' }, { u'‑', '-' }, { u'–', '-' }, { u'—', '-' },
		{ u'−', '-' }, { u'\u00a0', ' ' }, { u'\u202f', ' ' } };

	for (size_t i = 0; i < ARRAY_LEN(stand_ins); i++)
		if (stand_ins[i][0] == code)
			return stand_ins[i][1];
	return code;
}

static bool ends_line(int32_t code)
{
	return (code >= '\n' && code <= '\r') || code == 0x85 || code == 0x2028 || code == 0x2029;
}

static bool is_simple(int32_t code)
{
	bool before_armenian = code < 0x530;
	bool punctuation_or_currency = code >= 0x2000 && code < 0x20d0;

	return before_armenian || punctuation_or_currency;
}

static int32_t next_code(const char **text)
{
	int32_t code = text_next(text);

	if (code == '\r' && **text == '\n')
		(*text)++;
	if (code == '\t')
		return ' ';
	return code < 0 ? REPLACEMENT_CHARACTER : code;
}

struct passage *passage_create(const char *text, struct rgb color)
{
	size_t room = strlen(text) + 1;
	struct passage passage = {
		.lines = xcalloc(room, sizeof *passage.lines),
		.simple = true,
		.ascii = true,
		.codes = xcalloc(room, sizeof *passage.codes),
		.colors = xcalloc(room, sizeof *passage.colors),
	};
	bool line_open = false;
	int marks = 0;

	while (*text) {
		if (markup_next_color(&text, &color))
			continue;

		int32_t code = next_code(&text);

		if (!line_open)
			passage.lines[passage.line_count++] = (struct passage_line){
				.codes = passage.codes + passage.length,
				.colors = passage.colors + passage.length,
			};
		line_open = !ends_line(code);
		if (text_is_control(code) || code == BYTE_ORDER_MARK)
			continue;
		marks = code_is_mark(code) ? marks + 1 : 0;
		if (marks > MAX_MARKS)
			continue;
		passage.simple &= is_simple(code_stand_in(code));
		passage.ascii &= code_stand_in(code) < 0x80;
		passage.codes[passage.length] = code;
		passage.colors[passage.length++] = color;
		passage.lines[passage.line_count - 1].length++;
	}
	passage.line_count = MAX(passage.line_count, 1);
	return xmemdup(&passage, sizeof passage);
}

void passage_destroy(struct passage *passage)
{
	free(passage->codes);
	free(passage->colors);
	free(passage->lines);
	free(passage);
}
