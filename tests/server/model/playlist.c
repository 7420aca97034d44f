#include "server/model/playlist.h"

#include <stdio.h>

#include "tests/support/show.h"
#include "tests/support/test.h"

static const struct bad_item {
	const char *name, *item, *complaint;
} bad_items[] = {
	{ "not an object", "'hi'", "items[0] is \"hi\". Describe an item" },
	{ "null", "null", "items[0] is null" },
	{ "no type", "{'text': 'a'}", "items[0].type is missing" },
	{ "an unknown type", "{'type': 'txt'}",
		"items[0].type is \"txt\". Use one of: text, media" },
	{ "another type's field", "{'type': 'color', 'color': 'red', 'fit': 'cover'}",
		"items[0].fit is not a field of a color item" },
	{ "a number as text", "{'type': 'text', 'text': 42}", "items[0].text is 42. Use text" },
	{ "no speed", "{'type': 'text', 'text': '', 'speed': 0}", "items[0].speed is 0" },
	{ "no duration", "{'type': 'text', 'text': '', 'duration_ms': 0}",
		"items[0].duration_ms is 0" },
	{ "half a colour", "{'type': 'color', 'color': '#ff00'}", "items[0].color is \"#ff00\"" },
	{ "a signed colour", "{'type': 'color', 'color': '#-f00ff'}", "CSS name" },
};

static void check_bad_item(void **state)
{
	const struct bad_item *row = *state;
	struct error err;
	char body[256];

	snprintf(body, sizeof body, "{'items': [%s]}", row->item);
	assert_null(resource_from(KIND_PLAYLIST, "p", body, &err));
	assert_contains(err.message, row->complaint);
}

static const struct color_row {
	const char *name;
	struct rgb want;
} colors[] = {
	{ "#002040", { 0, 0x20, 0x40 } },
	{ "#F80", { 255, 0x88, 0 } },
	{ "orange", { 255, 165, 0 } },
	{ "RebeccaPurple", { 0x66, 0x33, 0x99 } },
};

static void check_color(void **state)
{
	const struct color_row *row = *state;
	struct rgb got;

	assert_true(color_parse(row->name, &got));
	assert_memory_equal(&got, &row->want, sizeof got);
}

/* Each letter is a text item. */
static const struct edit_row {
	const char *name, *before, *after;
	size_t playing, want;
	bool kept;
} edits[] = {
	{ "an earlier item changes", "abc", "xbc", 1, 1, true },
	{ "items go in before it", "abc", "xyabc", 1, 3, true },
	{ "it moves", "abcd", "acdb", 1, 3, true },
	{ "it is the second of two alike", "axa", "ayya", 2, 3, true },
	{ "it changes", "abc", "axc", 1, 1, false },
	{ "it goes, with the one before", "abcd", "ad", 2, 1, false },
	{ "it was the last, and goes", "abc", "ab", 2, 0, false },
};

static const json_t *spell(struct show *show, const char *letters)
{
	json_t *items = json_array(), *body = json_pack("{so}", "items", items);
	struct error err;

	for (const char *letter = letters; *letter; letter++)
		json_array_append_new(
			items, json_pack("{ss ss#}", "type", "text", "text", letter, 1));
	assert_ok(show_put(show, resource_create(KIND_PLAYLIST, letters, body, &err)), &err);
	json_decref(body);

	const struct resource *playlist = show_find(show, KIND_PLAYLIST, letters);

	return json_object_get(playlist->document, "items");
}

static void check_edit(void **state)
{
	const struct edit_row *row = *state;
	struct show *show = show_draft(NULL);
	bool kept;

	assert_int_equal(documents_follow(spell(show, row->before), row->playing,
				 spell(show, row->after), &kept),
		row->want);
	assert_int_equal(kept, row->kept);
	show_destroy(show);
}

int main(void)
{
	TEST_ROWS(check_bad_item, bad_items);
	TEST_ROWS(check_color, colors);
	TEST_ROWS(check_edit, edits);
	return tests_run();
}
