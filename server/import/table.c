#include "server/import/table.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "proto/base/text.h"
#include "server/import/number.h"
#include "server/import/record.h"

#define TITLE_MAX_ROWS 10
#define LONE_TITLE_MAX_ROWS 2 /* above a header of one word, which could be a message instead */
#define CELL_SHOWN_CHARS 60

struct header {
	struct record record;
	struct cursor after;
	char separator;
	int known; /* how many of its cells name a column; 0 if there is no header */
};

struct table {
	struct table_form form;
	struct charset charset;
	struct header header;
	size_t places[TABLE_MAX_COLUMNS]; /* of each column among the cells; SIZE_MAX if absent */
	struct record *rows;
	size_t count;
};

static bool is_named(const char *cell, const char *name)
{
	for (; *cell && *name; cell++, name++)
		if ((strchr(" -", *cell) ? '_' : tolower((unsigned char)*cell)) != *name)
			return false;
	return *cell == *name;
}

static int column_named(const struct table_form *form, const char *cell)
{
	for (const struct table_column *column = form->columns; column->name; column++)
		if (is_named(cell, column->name) ||
			(*cell && column->alias && is_named(cell, column->alias)))
			return (int)(column - form->columns);
	return -1;
}

/* 0 at the end, or if the row cannot be read. */
static size_t next_width(struct cursor cursor, char separator)
{
	struct error ignored;
	size_t width = 0;

	while (*cursor.at && !width) {
		struct record record;

		if (record_read(&record, &cursor, separator, &ignored) && record.count)
			width = record.width;
		record_clear(&record);
	}
	return width;
}

/* "Call, text, or write" names a column too, so one name needs the next row to bear it out. */
static bool is_convincing(const struct header *header, int rows_above)
{
	if (header->known != 1)
		return header->known > 1;
	if (header->record.count == 1)
		return rows_above <= LONE_TITLE_MAX_ROWS;
	return next_width(header->after, header->separator) == header->record.width;
}

/* Keeps the row that names the most columns. */
static void look_for_header(struct table *table, struct cursor cursor, char separator)
{
	struct error ignored;

	for (int rows_above = 0; *cursor.at && rows_above <= TITLE_MAX_ROWS;) {
		struct header row = { .separator = separator };
		bool ok = record_read(&row.record, &cursor, separator, &ignored);

		row.after = cursor;
		for (size_t i = 0; ok && i < row.record.count; i++)
			row.known += column_named(&table->form, row.record.cells[i]) >= 0;

		bool better = row.known > table->header.known && is_convincing(&row, rows_above);

		rows_above += !ok || row.record.count > 0;
		record_clear(better ? &table->header.record : &row.record);
		if (better) {
			table->header = row;
			return;
		}
	}
}

static void find_header(struct table *table, struct cursor cursor)
{
	char separators[] = { SEPARATOR_NONE, ',', ';', '\t', '|', '\0' };
	const char *hint = cursor.at + (cursor.at[0] == '"');

	/* Excel's way to name the separator. */
	if (strncasecmp(hint, "sep=", 4) == 0 && hint[4] && isascii(hint[4]) && hint[4] != '\n')
		separators[4] = hint[4];
	for (const char *separator = separators; *separator; separator++)
		look_for_header(table, cursor, *separator);
}

static bool refuse_header(const struct table *table, const char *missing, struct error *err)
{
	char names[256] = "";

	for (const struct table_column *column = table->form.columns; column->name; column++)
		snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s",
			names[0] ? ", " : "", column->name);
	if (!missing)
		return error_set(err, ERROR_INVALID,
			"The file has no header. Start it with a row that names its columns: %s.",
			names);
	return error_set_line(err, ERROR_MISSING, table->header.record.line,
		       "Line %d: the header has no \"%s\" column. Add it; the columns are %s.",
		       table->header.record.line, missing, names) ||
		error_add_text(err, "column", missing);
}

static bool place_columns(struct table *table, struct error *err)
{
	const struct record *header = &table->header.record;
	const struct table_column *columns = table->form.columns;

	for (size_t i = 0; i < header->count; i++) {
		int column = column_named(&table->form, header->cells[i]);

		if (column >= 0 && table->places[column] != SIZE_MAX)
			return error_set_line(err, ERROR_DUPLICATE, header->line,
				       "Line %d: the header has two \"%s\" columns. Remove one.",
				       header->line, columns[column].name) ||
				error_add_text(err, "column", columns[column].name);
		if (column >= 0)
			table->places[column] = i;
	}
	for (int i = 0; columns[i].name; i++)
		if (columns[i].required && table->places[i] == SIZE_MAX)
			return refuse_header(table, columns[i].name, err);
	return true;
}

/* Takes the record. */
static bool add_row(struct table *table, struct record *record, struct error *err)
{
	/* A Markdown fence comes along when a table is copied from a chat or a web page. */
	if (record->count == 0 ||
		(record->count == 1 && strncmp(record->cells[0], "```", 3) == 0)) {
		record_clear(record);
		return true;
	}
	table->rows = xrealloc(table->rows, table->count + 1, sizeof *table->rows);
	table->rows[table->count++] = *record;
	return table->count <= TABLE_MAX_ROWS ||
		error_set(err, ERROR_TOO_LARGE, "The file has over %d rows. Split it.",
			TABLE_MAX_ROWS);
}

/* Exports that were joined together have the header again. */
static bool repeats(const struct record *header, const struct record *row)
{
	for (size_t i = 0; i < MIN(header->count, row->count); i++)
		if (strcmp(header->cells[i], row->cells[i]) != 0)
			return false;
	return header->count == row->count && header->count > 1;
}

static bool check_width(const struct record *header, const struct record *row, struct error *err)
{
	return row->count <= header->count ||
		error_set_line(err, ERROR_INVALID, row->line,
			"Line %d has %zu cells, but the header names %zu. Put quotes around a cell "
			"that holds the separator.",
			row->line, row->count, header->count);
}

static bool read_rows(struct table *table, struct error *err)
{
	const struct header *header = &table->header;

	for (struct cursor cursor = header->after; *cursor.at;) {
		struct record row;

		if (!record_read(&row, &cursor, header->separator, err) ||
			!check_width(&header->record, &row, err)) {
			record_clear(&row);
			return false;
		}
		if (repeats(&header->record, &row))
			record_clear(&row);
		if (!add_row(table, &row, err))
			return false;
	}
	return true;
}

/* A spreadsheet quotes just the cells that need it. Quotes anywhere else are the writer's own. */
static bool is_saved_column(struct cursor cursor)
{
	struct error ignored;
	bool fits = true, has_bare[2] = { false }, needs[2] = { false };

	while (fits && *cursor.at) {
		bool quoted = *cursor.at == '"';
		struct record row;

		fits = record_read(&row, &cursor, SEPARATOR_NONE, &ignored);

		const char *cell = fits && row.count ? row.cells[0] : "";

		fits &= quoted ? strpbrk(cell, ",;\"\n\t") != NULL : strchr(cell, '"') == NULL;
		for (int i = 0; i < 2; i++) {
			has_bare[i] |= !quoted && strchr(cell, ",;"[i]);
			needs[i] |= quoted && strchr(cell, ",;"[i]) && !strchr(cell, ";,"[i]);
		}
		record_clear(&row);
	}
	return fits && !(has_bare[0] && needs[0]) && !(has_bare[1] && needs[1]);
}

static bool read_lines(struct table *table, struct cursor cursor, struct error *err)
{
	bool quoted = is_saved_column(cursor);

	table->places[0] = 0;
	while (*cursor.at) {
		struct record row;

		if (quoted)
			record_read(&row, &cursor, SEPARATOR_NONE, err);
		else
			record_read_line(&row, &cursor);
		if (!add_row(table, &row, err))
			return false;
	}
	return true;
}

static bool read_text(struct table *table, const char *text, struct error *err)
{
	struct cursor start = { text, 1 };
	bool ok;

	find_header(table, start);
	if (table->header.known)
		ok = place_columns(table, err) && read_rows(table, err);
	else if (table->form.takes_lines)
		ok = read_lines(table, start, err);
	else
		ok = refuse_header(table, NULL, err);
	return ok &&
		(table->count > 0 ||
			error_set(err, ERROR_INVALID,
				"The file has no rows to import. Check that it is the right one."));
}

struct table *table_read(
	struct bytes file, const char *charset, const struct table_form *form, struct error *err)
{
	struct table *table = xcalloc(1, sizeof *table);
	char *text = charset_decode(file, charset, &table->charset, err);

	table->form = *form;
	for (size_t i = 0; i < TABLE_MAX_COLUMNS; i++)
		table->places[i] = SIZE_MAX;
	if (!text || !read_text(table, text, err)) {
		table_destroy(table);
		table = NULL;
	}
	free(text);
	return table;
}

void table_destroy(struct table *table)
{
	if (!table)
		return;
	for (size_t i = 0; i < table->count; i++)
		record_clear(&table->rows[i]);
	record_clear(&table->header.record);
	free(table->rows);
	free(table);
}

size_t table_row_count(const struct table *table)
{
	return table->count;
}

int table_line(const struct table *table, size_t row)
{
	return table->rows[row].line;
}

const char *table_cell(const struct table *table, size_t row, int column)
{
	const struct record *record = &table->rows[row];
	size_t place = table->places[column];

	return place < record->count && record->cells[place][0] ? record->cells[place] : NULL;
}

bool table_refuse(const struct table *table, size_t row, int column, struct error *err,
	const char *remedy, ...)
{
	const char *cell = table_cell(table, row, column), *end = cell;
	const char *name = table->form.columns[column].name;
	char advice[sizeof err->message];
	va_list args;

	va_start(args, remedy);
	vsnprintf(advice, sizeof advice, remedy, args);
	va_end(args);
	if (!cell)
		return error_set_line(err, ERROR_MISSING, table_line(table, row),
			       "Line %d: %s is empty. %s", table_line(table, row), name, advice) ||
			error_add_text(err, "column", name);
	for (int i = 0; i < CELL_SHOWN_CHARS && *end; i++)
		text_next(&end);
	return error_set_line(err, ERROR_INVALID, table_line(table, row),
		       "Line %d: %s is \"%.*s%s\". %s", table_line(table, row), name,
		       (int)(end - cell), cell, *end ? "…" : "", advice) ||
		error_add_text(err, "column", name) || error_add_text(err, "value", cell);
}

bool table_number(
	const struct table *table, size_t row, int column, double *value, struct error *err)
{
	const char *cell = table_cell(table, row, column);
	/* Where commas part the cells, the point is the decimal sign. */
	const char *remedy = cell ? number_read(cell, table->header.separator == ',', value) : NULL;

	return !remedy || table_refuse(table, row, column, err, "%s", remedy);
}

json_t *table_describe(const struct table *table)
{
	const struct header *header = &table->header;
	json_t *report = json_pack("{ss sb ss}", "charset", table->charset.name, "charset_guessed",
		table->charset.guessed, "format", header->known ? "csv" : "lines");

	if (!header->known)
		return report;

	json_t *ignored = json_array();

	for (size_t i = 0; i < header->record.count; i++)
		if (column_named(&table->form, header->record.cells[i]) < 0)
			json_array_append_new(ignored, json_string(header->record.cells[i]));
	if (header->separator != SEPARATOR_NONE)
		json_object_set_new(report, "separator", json_stringn(&header->separator, 1));
	json_object_set_new(report, "header_line", json_integer(header->record.line));
	json_object_set_new(report, "ignored_columns", ignored);
	return report;
}
