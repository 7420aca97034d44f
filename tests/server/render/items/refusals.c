#include "tests/server/render/items/rehearsal.h"

#include <stdio.h>

#define IN_ZONE(item) ZONES(COLUMN(0, item))
#define THRICE(text) text "," text "," text
#define NINE_ZONES(item) ZONES(THRICE(THRICE(COLUMN(0, item))))
#define FOUR_DEEP(item) IN_ZONE(IN_ZONE(IN_ZONE(IN_ZONE(item))))

/* Each goes into the playlist "c", which "b" holds in nine zones, and "a" holds "b". */
static const struct row {
	const char *name, *item, *complaint;
} refusals[] = {
	{ "itself", NESTED("c"), "cannot contain itself: \"c\" → \"c\"" },
	{ "a cycle through zones", NESTED("a"), "\"c\" → \"a\" → \"b\" → \"c\"" },
	{ "no such playlist", NESTED("x"), "items[0].playlist is \"x\", but there is no playlist" },
	{ "too deep for those above", IN_ZONE(IN_ZONE(FOUR_DEEP(""))),
		"too deeply, by way of \"a\" → \"b\"" },
	{ "too crowded for those above", NINE_ZONES(""), "\"b\" would show 81 zones at once" },
	{ "no zones", ZONES(""), "items[0].zones has 0 entries" },
	{ "a fault in a zone", IN_ZONE("{'type': 'color'}"),
		"items[0].zones[0].items[0].color is missing" },
	{ "a time zone in a zone", IN_ZONE("{'type': 'clock', 'timezone': 'Bangkok'}"),
		"items[0].zones[0].items[0].timezone is \"Bangkok\"" },
	{ "strftime's format", "{'type': 'clock', 'format': '%H:%M'}",
		"items[0].format is \"%H:%M\". Leave out the % signs" },
	{ "the year of the week", "{'type': 'clock', 'format': 'YYYY'}", "The letter Y" },
	{ "an open quote", "{'type': 'clock', 'format': 'H \\u0027h'}", "quote is not closed" },
	{ "an unknown language", "{'type': 'clock', 'locale': 'thai'}",
		"items[0].locale is \"thai\"" },
	{ "a countdown to nothing", "{'type': 'countdown'}", "items[0] has nothing to count down" },
	{ "a countdown in months", "{'type': 'countdown', 'duration_ms': 9, 'format': 'MM:ss'}",
		"The letter M" },
	{ "ragged rows", "{'type': 'bitmap', 'rows': ['##', '#']}",
		"items[0].rows[1] has 1 pixels" },
	{ "a pixel with no colour", "{'type': 'bitmap', 'rows': ['#é']}",
		"items[0].rows[0] has \"é\"" },
	{ "a word in the palette", "{'type': 'bitmap', 'rows': ['#'], 'palette': {'red': '#'}}",
		"items[0].palette has the key \"red\"" },
	{ "a bad colour in the palette", "{'type': 'bitmap', 'rows': ['#'], 'palette': {'#': 7}}",
		"items[0].palette[\"#\"] is 7" },
	{ "an unknown transition", "{'type': 'clock', 'transition': {'type': 'spin'}}",
		"items[0].transition.type is \"spin\"" },
};

static void check_refusal(void **state)
{
	const struct row *row = *state;
	struct error err;
	char json[2000];

	rehearsal_start(2, 1);
	rehearsal_put(0, "c", ITEMS(""));
	rehearsal_put(0, "b", ITEMS(NINE_ZONES(NESTED("c"))));
	rehearsal_put(0, "a", ITEMS(NESTED("b")));
	snprintf(json, sizeof json, ITEMS("%s"), row->item);
	assert_false(rehearsal_try(0, KIND_PLAYLIST, "c", json, &err));
	assert_contains(err.message, row->complaint);
}

int main(void)
{
	tests_set_teardown(rehearsal_teardown);
	TEST_ROWS(check_refusal, refusals);
	return tests_run();
}
