#include <stdlib.h>
#include <string.h>

#include "server/api/csv.h"
#include "server/api/handlers.h"
#include "server/time/instant.h"

#define PAGE_ROWS 1000
#define PAGE_MAX_ROWS 10000
#define CSV_MAX_ROWS 200000

static const char *const columns[] = { "id", "wall", "start", "end", "duration_ms", "reason",
	"playlist", "schedule", "alert", "index", "type", "item", "runs", "panels",
	"panels_online" };

static bool read_instant(struct call *call, const char *name, int64_t *at_us)
{
	const char *text = call_query(call, name);

	return !text || instant_parse(text, at_us) ||
		call_refuse_query(call, ERROR_BAD_FORMAT, name, "%s is \"%s\". " INSTANT_REMEDY,
			name, text) ||
		error_add_text(&call->err, "format", "instant");
}

/* Names are not checked against the show: the record outlasts what it describes. */
static bool read_query(struct call *call, struct play_query *query)
{
	*query = (struct play_query){
		.wall = call_query(call, "wall"),
		.playlist = call_query(call, "playlist"),
		.schedule = call_query(call, "schedule"),
		.alert = call_query(call, "alert"),
		.to_us = INT64_MAX,
		.limit = PAGE_ROWS,
	};
	return read_instant(call, "from", &query->from_us) &&
		read_instant(call, "to", &query->to_us) &&
		call_query_int(call, "after", 0, INT64_MAX, &query->after) &&
		call_query_int(call, "limit", 1, PAGE_MAX_ROWS, &query->limit) &&
		(query->from_us < query->to_us ||
			call_refuse_query(call, ERROR_NOT_AFTER_START, "to",
				"to is \"%s\", which is not after from. Use a later instant.",
				call_query(call, "to")));
}

static void append_row(json_t *row, void *array)
{
	json_array_append(array, row);
}

static void merge_row(json_t *row, void *object)
{
	json_object_update(object, row);
}

static bool reply_report(struct call *call, enum play_report report)
{
	struct play_log *play_log = call->api->play_log;
	struct play_query query;

	if (!read_query(call, &query))
		return false;

	/* Totals read every match, which is too slow to repeat for each page. */
	json_t *items = json_array(), *totals = query.after ? json_null() : json_object();
	json_t *answer = json_pack("{so so}", "items", items, "totals", totals);
	size_t limit = query.limit++;

	if (!play_log_report(play_log, report, &query, append_row, items, &call->err) ||
		(!query.after &&
			!play_log_report(
				play_log, PLAYS_TOTALS, &query, merge_row, totals, &call->err))) {
		json_decref(answer);
		return false;
	}

	/* One row more than the page was asked for, to learn whether there is another. */
	bool more = json_array_remove(items, limit) == 0;

	if (!more)
		json_object_set_new(answer, "next", json_null());
	else if (report == PLAYS_LIST)
		json_object_set(
			answer, "next", json_object_get(json_array_get(items, limit - 1), "id"));
	else /* totals have no ids, so their pages go by rank */
		json_object_set_new(answer, "next", json_integer(query.after + (int64_t)limit));
	return reply_json(call, 200, answer);
}

bool handle_play_list(struct call *call)
{
	return reply_report(call, PLAYS_LIST);
}

bool handle_play_totals(struct call *call)
{
	return reply_report(call, PLAYS_BY_ITEM);
}

struct sheet {
	FILE *file;
	size_t rows;
};

static const char *after_column(size_t index)
{
	return index + 1 < ARRAY_LEN(columns) ? "," : "\r\n";
}

static void put_row(json_t *row, void *context)
{
	struct sheet *sheet = context;

	for (size_t i = 0; i < ARRAY_LEN(columns); i++) {
		csv_put_cell(sheet->file, json_object_get(row, columns[i]));
		fputs(after_column(i), sheet->file);
	}
	sheet->rows++;
}

static bool write_sheet(struct call *call, struct play_query *query, FILE *file)
{
	struct sheet sheet = { .file = file };

	query->limit = CSV_MAX_ROWS + 1;
	fputs(CSV_BYTE_ORDER_MARK, file);
	for (size_t i = 0; i < ARRAY_LEN(columns); i++)
		fprintf(file, "%s%s", columns[i], after_column(i));
	return play_log_report(
		       call->api->play_log, PLAYS_LIST, query, put_row, &sheet, &call->err) &&
		(sheet.rows <= CSV_MAX_ROWS ||
			error_set(&call->err, ERROR_INVALID,
				"More than %d plays match. Export a shorter span with from and to, "
				"or one wall at a time.",
				CSV_MAX_ROWS));
}

static bool refuse_for_memory(struct call *call)
{
	return error_set(&call->err, ERROR_UNAVAILABLE,
		"There is no memory for this export. Ask for a shorter span with from and to.");
}

bool handle_play_export(struct call *call)
{
	struct play_query query;
	char *text = NULL;
	size_t size = 0;
	FILE *file = open_memstream(&text, &size);

	if (!file)
		return refuse_for_memory(call);

	bool ok = read_query(call, &query) && write_sheet(call, &query, file) &&
		(!ferror(file) || refuse_for_memory(call));

	ok = (fclose(file) == 0 || refuse_for_memory(call)) && ok;
	if (ok) {
		exchange_respond(call->exchange, 200, "text/csv; charset=utf-8",
			(struct bytes){ (uint8_t *)text, size });
		exchange_add_header(call->exchange, "Content-Disposition",
			"attachment; filename=\"plays.csv\"");
	}
	free(text);
	return ok;
}
