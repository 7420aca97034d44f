/* The one reader of users' tables: CSV as any spreadsheet saves it, or a plain list of lines. */
#pragma once

#include <jansson.h>

#include "server/import/charset.h"

#define TABLE_MAX_COLUMNS 16
#define TABLE_MAX_ROWS 100000

/* In a header, case does not matter, and a space or a hyphen stands for an underscore. */
struct table_column {
	const char *name;
	const char *alias; /* optional */
	bool required;     /* in the header; its cells may still be empty */
};

struct table_form {
	const struct table_column *columns; /* ends with a row of zeros, and outlasts the table */
	bool takes_lines; /* a file with no header is the first column, one cell a line */
};

/* Rows count from 0 and leave out the header and empty ones. Columns are indexes into the form. */
struct table;

/* `charset` may be NULL. On failure, which a file with no rows is too: NULL, with err set. */
struct table *table_read(
	struct bytes file, const char *charset, const struct table_form *form, struct error *err);
/* Accepts NULL. */
void table_destroy(struct table *table);

size_t table_row_count(const struct table *table);
/* Where the row starts, as an editor numbers lines. */
int table_line(const struct table *table, size_t row);
/* Trimmed. NULL if the cell is empty or the file has no such column. */
const char *table_cell(const struct table *table, size_t row, int column);
/* Takes a decimal point or comma, and Thai, Arabic or Persian digits. Empty sets nothing. */
bool table_number(
	const struct table *table, size_t row, int column, double *value, struct error *err);
/* Sets "Line N: COLUMN is "CELL". REMEDY" and returns false. */
bool table_refuse(const struct table *table, size_t row, int column, struct error *err,
	const char *remedy, ...) PRINTF_LIKE(5, 6);

/*
 * A new object that says how the file was read, for the answer to an import: charset,
 * charset_guessed, format and, for CSV, separator, header_line and ignored_columns.
 */
json_t *table_describe(const struct table *table);
