#include "server/import/messages.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/resource/resource.h"

#define SECONDS_MIN 0.001
#define SECONDS_MAX (7 * 24 * 3600)
#define SUM_TOLERANCE 0.01

enum {
	TEXT,
	COLOR,
	EFFECT,
	SPEED,
	SECONDS
};

static const struct table_column columns[] = {
	[TEXT] = { .name = "text", .alias = "message", .required = true },
	[COLOR] = { .name = "color", .alias = "colour" },
	[EFFECT] = { .name = "effect" },
	[SPEED] = { .name = "speed" },
	[SECONDS] = { .name = "seconds" },
	{ 0 },
};

const struct table_form messages_form = { columns, .takes_lines = true };

/* Spreadsheets capitalise words as they are typed. */
static json_t *lower_case(const char *cell)
{
	if (!cell)
		return NULL;

	char *text = xstrdup(cell);

	for (char *c = text; *c; c++)
		*c = (char)tolower((unsigned char)*c);

	json_t *value = json_string(text);

	free(text);
	return value;
}

static json_t *item_of(const struct table *table, size_t row, struct error *err)
{
	double speed = NAN, seconds = NAN;
	const char *text = table_cell(table, row, TEXT);

	if (!text) {
		table_refuse(table, row, TEXT, err, "Write the message, or remove the row.");
		return NULL;
	}
	if (!table_number(table, row, SPEED, &speed, err) ||
		!table_number(table, row, SECONDS, &seconds, err))
		return NULL;
	if (seconds < SECONDS_MIN || seconds > SECONDS_MAX) {
		table_refuse(table, row, SECONDS, err, "Use %g to %d, or leave it empty.",
			SECONDS_MIN, SECONDS_MAX);
		return NULL;
	}
	return json_pack("{ss ss so* so* so* so*}", "type", "text", "text", text, "color",
		lower_case(table_cell(table, row, COLOR)), "effect",
		lower_case(table_cell(table, row, EFFECT)), "speed",
		isnan(speed) ? NULL : json_real(speed), "duration_ms",
		isnan(seconds) ? NULL : json_integer(llround(seconds * 1000)));
}

/* As a playlist of one, so that a file is held to the same rules as JSON. */
static bool check_item(json_t *item, int line, struct error *err)
{
	json_t *document = json_pack("{s[O]}", "items", item);
	struct resource *trial = resource_create(KIND_PLAYLIST, "trial", document, err);

	json_decref(document);
	if (trial) {
		resource_release(trial);
		return true;
	}
	error_unwrap(err, "items[0]");
	error_add_number(err, "line", line);
	/* The fields that can be wrong here have the names of their columns. */
	if (err->pointer[0])
		error_add_text(err, "column", err->pointer + 1);
	return error_prefix(err, "Line %d: ", line);
}

static bool is_word_for_total(const char *text)
{
	static const char *const words[] = { "total", "totals", "grand total", "sum", "summe",
		"รวม", "ผลรวม", "รวมทั้งหมด", "جمع", "جمع کل", "مجموع", "المجموع" };
	size_t length = strcspn(text, ":");

	for (size_t i = 0; i < ARRAY_LEN(words); i++)
		if (strlen(words[i]) == length && strncasecmp(text, words[i], length) == 0)
			return true;
	return false;
}

static bool adds_up(const struct table *table, size_t last, int column)
{
	struct error ignored;
	double sum = 0, value = 0;

	for (size_t row = 0; row <= last; row++) {
		sum += value;
		value = 0;
		table_number(table, row, column, &value, &ignored);
	}
	return sum > 0 && fabs(sum - value) < SUM_TOLERANCE;
}

/* A spreadsheet's row of totals would go on the wall as a message. */
static bool check_last_row(const struct table *table, struct error *err)
{
	size_t last = table_row_count(table) - 1;
	const char *text = table_cell(table, last, TEXT);

	if (!text || !is_word_for_total(text) ||
		!(adds_up(table, last, SECONDS) || adds_up(table, last, SPEED)))
		return true;
	return table_refuse(table, last, TEXT, err,
		"The row adds up those above it. Remove it, or change its numbers if it is a message.");
}

json_t *messages_read(const struct table *table, struct error *err)
{
	if (!check_last_row(table, err))
		return NULL;

	json_t *items = json_array();

	for (size_t row = 0; row < table_row_count(table); row++) {
		json_t *item = item_of(table, row, err);

		if (json_array_append_new(items, item) < 0 ||
			!check_item(item, table_line(table, row), err)) {
			json_decref(items);
			return NULL;
		}
	}
	return items;
}
