/* One row of a CSV file at a time, with the line that it starts on. */
#pragma once

#include "proto/base/error.h"

/* A separator for files of one column, which no text holds. */
#define SEPARATOR_NONE '\x1f'
#define RECORD_MAX_CELLS 16384 /* as wide as a sheet in Excel */

/* A place in text from charset_decode(), at the start of a line. */
struct cursor {
	const char *at;
	int line;
};

struct record {
	int line;
	char **cells; /* trimmed */
	size_t count; /* up to the last that is not empty; 0 for an empty row */
	size_t width; /* with the empty ones after that */
};

/* Each steps past what it read. Clear the record afterwards, even if reading failed. */
bool record_read(struct record *record, struct cursor *cursor, char separator, struct error *err);
/* The whole line as one cell, quotes and all. */
void record_read_line(struct record *record, struct cursor *cursor);
void record_clear(struct record *record);
