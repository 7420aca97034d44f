#include "server/api/csv.h"

#include <stdlib.h>

#include "tests/support/test.h"

static const struct row {
	const char *name, *text, *cell;
} rows[] = {
	{ "Thai", "สวัสดี", "\"สวัสดี\"" },
	{ "empty", "", "\"\"" },
	{ "quotes and commas", "a, \"b\"", "\"a, \"\"b\"\"\"" },
	{ "signs within", "a-b=c", "\"a-b=c\"" },
	{ "equals", "=1+1", "\"'=1+1\"" },
	{ "plus", "+1", "\"'+1\"" },
	{ "minus", "-50%", "\"'-50%\"" },
	{ "at", "@SUM(A1)", "\"'@SUM(A1)\"" },
	{ "full width", "＝1", "\"'＝1\"" },
	{ "after spaces", "  =1", "\"'  =1\"" },
	{ "after a tab", "\t=1", "\"'\t'=1\"" },
	{ "after a semicolon", "a;=1", "\"a;'=1\"" },
	{ "on a second line", "a\n=1", "\"a\n'=1\"" },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	json_t *value = json_string(row->text);
	char *cell;
	size_t size;
	FILE *file = open_memstream(&cell, &size);

	csv_put_cell(file, value);
	fclose(file);
	assert_string_equal(cell, row->cell);
	free(cell);
	json_decref(value);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	return tests_run();
}
