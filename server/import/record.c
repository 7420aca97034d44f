#include "server/import/record.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/text.h"

struct parse {
	struct record *record;
	bool ended;
};

/* With the no-break, zero-width and ideographic spaces that come along when text is pasted. */
static bool is_blank(int32_t code)
{
	return code == ' ' || code == '\t' || code == '\n' || code == 0xa0 || code == 0x200b ||
		code == 0x202f || code == 0x3000;
}

static void add_cell(struct record *record, const char *text, size_t size)
{
	const char *first = NULL, *last = NULL;

	if (record->width == RECORD_MAX_CELLS)
		return;
	for (const char *next = text; next < text + size;) {
		const char *character = next;

		if (!is_blank(text_next(&next))) {
			first = first ? first : character;
			last = next;
		}
	}
	record->cells = xrealloc(record->cells, record->width + 1, sizeof *record->cells);
	record->cells[record->width++] =
		first ? xasprintf("%.*s", (int)(last - first), first) : xstrdup("");
	if (first)
		record->count = record->width;
}

static void on_cell(void *text, size_t size, void *parse)
{
	add_cell(((struct parse *)parse)->record, text ? text : "", size);
}

static void on_end(int terminator, void *parse)
{
	((struct parse *)parse)->ended = true;
}

static size_t take_line(struct cursor *cursor)
{
	size_t length = strcspn(cursor->at, "\n");

	cursor->at += length + (cursor->at[length] == '\n');
	cursor->line++;
	return length;
}

/* Only a strict reading may span lines, or one stray quote would swallow the rows after it. */
static bool parse_row(struct record *record, struct cursor *cursor, char separator, bool strict)
{
	struct parse parse = { .record = record };
	struct csv_parser parser;
	bool ok;

	*record = (struct record){ .line = cursor->line };
	csv_init(&parser, CSV_REPALL_NL | (strict ? CSV_STRICT : 0));
	csv_set_delim(&parser, separator);
	do {
		const char *line = cursor->at;
		size_t length = take_line(cursor);

		/* By itself it grows a long cell 128 bytes at a time. */
		csv_set_blk_size(&parser, length + csv_get_buffer_size(&parser) + 1);
		ok = csv_parse(&parser, line, length, on_cell, on_end, &parse) == length &&
			csv_parse(&parser, "\n", 1, on_cell, on_end, &parse) == 1;
	} while (ok && strict && !parse.ended && *cursor->at);
	csv_free(&parser);
	return ok && parse.ended;
}

bool record_read(struct record *record, struct cursor *cursor, char separator, struct error *err)
{
	struct cursor start = *cursor;

	if (parse_row(record, cursor, separator, true))
		return true;
	record_clear(record);
	*cursor = start;
	return parse_row(record, cursor, separator, false) ||
		error_set_line(err, ERROR_INVALID, start.line,
			"Line %d: a cell starts with a quote but does not end with one. Put the "
			"whole cell in quotes, and double each quote inside it.",
			start.line);
}

void record_read_line(struct record *record, struct cursor *cursor)
{
	const char *line = cursor->at;

	*record = (struct record){ .line = cursor->line };
	add_cell(record, line, take_line(cursor));
}

void record_clear(struct record *record)
{
	for (size_t i = 0; i < record->width; i++)
		free(record->cells[i]);
	free(record->cells);
	*record = (struct record){ 0 };
}
