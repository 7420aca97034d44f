#include "server/import/messages.h"

#include <string.h>

#include "tests/support/show.h"
#include "tests/support/test.h"

#define CLEAN "[{'text':'a, b','color':'red','duration_ms':2500},{'text':'c'}]"

static const struct row {
	const char *name, *file, *want, *says;
} rows[] = {
	{ "a clean file", "text,color,seconds\n\"a, b\",red,2.5\nc,,\n", .want = CLEAN },
	{ "semicolons and decimal commas", "text;color;seconds\na, b;red;2,5\nc", .want = CLEAN },
	{ "tabs", "text\tcolor\tseconds\na, b\tred\t2.5\nc\t\t\n", .want = CLEAN },
	{ "a sep line", "sep=:\ntext:color:seconds\na, b:red:2.5\nc", .want = CLEAN },
	{ "any case and order", " SECONDS ;Colour;Text\n2.5;Red;a, b\n;;c", .want = CLEAN },
	{ "a title and empty rows", "Signs, May;;\n\ntext;color;seconds;\n;;\na, b;red;2.5;\n\nc",
		.want = CLEAN },
	{ "other columns", "id;text;color;seconds\n1;a, b;red;2.5\n2;c", .want = CLEAN },
	{ "Thai digits", "text;color;seconds\na, b;red;๒.๕\nc", .want = CLEAN },
	{ "Persian digits", "text;color;seconds\na, b;red;۲٫۵\nc", .want = CLEAN },
	{ "a fence", "```csv\ntext;color;seconds\na, b;red;2.5\nc\n```\n", .want = CLEAN },
	{ "the header again", "text;color;seconds\na, b;red;2.5\ntext;color;seconds\nc",
		.want = CLEAN },
	{ "effect and speed", "text,effect,speed\na,Left,12.5",
		.want = "[{'effect':'left','speed':12.5}]" },
	{ "a quoted line break", "text,color\n\"a\r\nb\",red", .want = "[{'text':'a\\nb'}]" },
	{ "an inch sign", "text,color\n5\" nails,red", .want = "[{'text':'5\\u0022 nails'}]" },
	{ "one column", "Text\na, b\n\"c; d\"", .want = "[{'text':'a, b'},{'text':'c; d'}]" },
	{ "lines with commas", "a, b\n\n c, d \n", .want = "[{'text':'a, b'},{'text':'c, d'}]" },
	{ "a line that names a column", "Call, text, write\nc",
		.want = "[{'text':'Call, text, write'},{'text':'c'}]" },
	{ "a column saved with no header", "\"a, b\"\nc",
		.want = "[{'text':'a, b'},{'text':'c'}]" },
	{ "a quotation", "\"a\"\nc", .want = "[{'text':'\\u0022a\\u0022'},{'text':'c'}]" },
	{ "a message that says Total", "text,seconds\na,2\nb,3\nTotal,4",
		.want = "[{'text':'a'},{'text':'b'},{'text':'Total'}]" },
	{ "a message as long as the rest", "text,seconds\na,2\nb,3\nc,5",
		.want = "[{'text':'a'},{'text':'b'},{'text':'c'}]" },

	{ "a row of totals", "text,seconds\na,2\nb,\nc,2.5\nTOTAL:,4.5",
		.says = "Line 5: text is \"TOTAL:\". The row adds up" },
	{ "totals in Thai", "text,speed\na,20\nb,30\nรวม,50", .says = "Line 4: text is" },
	{ "nothing", "\n \n", .says = "no rows" },
	{ "only a header", "text,color\n", .says = "no rows" },
	{ "no text column", "color,speed\nred,1", .says = "Line 1: the header has no \"text\"" },
	{ "two text columns", "text,Message\na,b", .says = "two \"text\" columns" },
	{ "no text", "text,color\n,red", .says = "Line 2: text is empty" },
	{ "physical lines", "Title\n\ntext,color\n\"a\nb\",red\n\nc,rde",
		.says = "Line 7: color is \"rde\"" },
	{ "an unquoted comma", "text,color\na, b,red", .says = "Line 2 has 3 cells" },
	{ "an open quote", "text,color\n\"a,red\n\"b\",red",
		.says = "Line 2: a cell starts with a quote" },
	{ "a unit", "text,seconds\na,5 s", .says = "Line 2: seconds is \"5 s\"" },
	{ "not a number", "text,speed\na,nan", .says = "Line 2: speed is \"nan\"" },
	{ "out of range", "text,seconds\na,0", .says = "Line 2: seconds is \"0\"" },
	{ "too fast", "text,speed\na,20000", .says = "Line 2: speed is 20000" },
	{ "thousands or a fraction", "text;seconds\na;1.500", .says = "thousands or a fraction" },
};

static json_t *read_file(const char *text, struct error *err)
{
	struct table *table = table_read(
		(struct bytes){ (const uint8_t *)text, strlen(text) }, NULL, &messages_form, err);
	json_t *items = table ? messages_read(table, err) : NULL;

	table_destroy(table);
	return items;
}

static void check_row(void **state)
{
	const struct row *row = *state;
	struct error err;
	json_t *items = read_file(row->file, &err);

	if (row->says) {
		assert_null(items);
		assert_contains(err.message, row->says);
		return;
	}

	json_t *want = json_from(row->want);

	assert_ok(items, &err);
	assert_json_has(items, row->want);
	assert_int_equal(json_array_size(items), json_array_size(want));
	json_decref(want);
	json_decref(items);
}

static void any_file_gives_items_or_a_message(void **state)
{
	static const char *const pieces[] = { "text", "speed", ",", ";", "\"", "\n", "\r", " ",
		"\t", "1", "ก", "\xe9", "sep=" };
	uint64_t seed = 4;

	for (int round = 0; round < 3000; round++) {
		char file[256] = "", *end = file;
		struct error err = { 0 };

		for (int count = seeded_between(&seed, 0, 24); count > 0; count--)
			end = stpcpy(end, pieces[seeded_next(&seed) % ARRAY_LEN(pieces)]);

		json_t *items = read_file(file, &err);

		assert_true(items ? json_array_size(items) > 0 : err.message[0] != '\0');
		json_decref(items);
	}
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	TEST(any_file_gives_items_or_a_message);
	return tests_run();
}
