#include "server/import/schedules.h"

#include <math.h>

#include "server/import/ical.h"
#include "server/import/table.h"

enum {
	NAME,
	PLAYLIST,
	START,
	END,
	REPEAT,
	PRIORITY,
	BRIGHTNESS
};

static const struct table_column columns[] = {
	[NAME] = { .name = "name", .required = true },
	[PLAYLIST] = { .name = "playlist", .required = true },
	[START] = { .name = "start", .required = true },
	[END] = { .name = "end", .required = true },
	[REPEAT] = { .name = "repeat", .alias = "rrule" },
	[PRIORITY] = { .name = "priority" },
	[BRIGHTNESS] = { .name = "brightness" },
	{ 0 },
};

struct row {
	const struct schedule_file *file;
	const struct table *table;
	size_t index;
	json_t *fields;
	struct error *err;
};

static bool refuse_date(const struct row *row, int column, const char *remedy)
{
	const char *const *orders = dates_orders_to_try(remedy);

	table_refuse(row->table, row->index, column, row->err, "%s", remedy);
	row->err->code = orders ? ERROR_AMBIGUOUS_DATE : ERROR_BAD_FORMAT;
	return orders ? error_add_texts(row->err, "orders", orders)
		      : error_add_text(row->err, "format", "date");
}

static bool take_moment(const struct row *row, int column)
{
	const char *cell = table_cell(row->table, row->index, column);
	struct moment moment;
	const char *remedy =
		cell ? dates_read(cell, row->file->date_order, row->file->tz, &moment) : NULL;

	if (remedy)
		return refuse_date(row, column, remedy);
	if (cell)
		json_object_set_new(row->fields, columns[column].name, moment_json(moment));
	return true;
}

static bool take_number(const struct row *row, int column)
{
	double number = NAN;

	if (!table_number(row->table, row->index, column, &number, row->err))
		return false;
	if (!isnan(number))
		json_object_set_new(row->fields, columns[column].name, json_real(number));
	return true;
}

static bool take_row(struct row *row, json_t *entries)
{
	const char *name = table_cell(row->table, row->index, NAME);
	int line = table_line(row->table, row->index);

	if (!name)
		return error_set_line(row->err, ERROR_MISSING, line,
			       "Line %d: name is empty. Give each schedule a name of its own.",
			       line) ||
			error_add_text(row->err, "column", "name");
	row->fields =
		json_pack("{ss? ss?}", "playlist", table_cell(row->table, row->index, PLAYLIST),
			"repeat", table_cell(row->table, row->index, REPEAT));
	json_array_append_new(entries,
		json_pack("{ss ss si so so}", "uid", name, "name", name, "line", line, "where",
			json_sprintf("Line %d", line), "fields", row->fields));
	return take_moment(row, START) && take_moment(row, END) && take_number(row, PRIORITY) &&
		take_number(row, BRIGHTNESS);
}

json_t *schedules_read(const struct schedule_file *file, json_t *entries, struct error *err)
{
	if (ical_recognise(file->bytes))
		return ical_read(file, entries, err);

	struct table *table = table_read(
		file->bytes, file->charset, &(struct table_form){ .columns = columns }, err);
	struct row row = { .file = file, .table = table, .err = err };
	bool ok = table != NULL;

	for (; ok && row.index < table_row_count(table); row.index++)
		ok = take_row(&row, entries);

	json_t *reading = ok ? table_describe(table) : NULL;

	table_destroy(table);
	return reading;
}
