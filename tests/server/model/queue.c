#include "server/model/queue.h"

#include <stdio.h>
#include <string.h>

#include "proto/os/clock.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define WALL "{'width': 64, 'height': 32}"

/* With no fields it dismisses the alert; with no name either, it changes nothing. */
struct step {
	int at_s;
	const char *name, *fields;
};

/* Each character of `a` and `b` is the alert on that wall in one second. */
static const struct row {
	const char *name;
	struct step steps[4];
	const char *a, *b;
} rows[] = {
	{ "lasts its time", { { 1, "x", "'wall': 'a', 'duration_ms': 3000" } }, ".xxx..",
		"......" },
	{ "lasts until dismissed", { { 1, "x", "'wall': 'a'" }, { 4, "x", NULL } }, ".xxx..",
		"......" },
	{ "a queued alert gets its whole time",
		{ { 1, "y", "'duration_ms': 3000" }, { 2, "x", "'duration_ms': 2000" } }, ".yyyxx.",
		".yyyxx." },
	{ "an interrupted alert resumes, on each wall by itself",
		{ { 1, "x", "'duration_ms': 3000" },
			{ 2, "y", "'wall': 'a', 'priority': 1, 'duration_ms': 2000" } },
		".xyyxx.", ".xxx..." },
	{ "a dismissal starts the next",
		{ { 1, "x", "'wall': 'a'" }, { 2, "y", "'duration_ms': 2000" }, { 5, "x", NULL } },
		".xxxxyy.", "..yy...." },
	{ "replacing spares higher priorities and other walls",
		{ { 1, "x", "'wall': 'a', 'priority': 1, 'duration_ms': 3000" },
			{ 2, "y", "'duration_ms': 3000" },
			{ 3, "z", "'wall': 'a', 'replace': true, 'duration_ms': 1000" } },
		".xxxz..", "..yyy.." },
	{ "clearing one away does not move the next",
		{ { 1, "x", "'duration_ms': 1000" }, { 1, "y", "'duration_ms': 3000" },
			{ .at_s = 3 } },
		".xyyy.", ".xyyy." },
	{ "a name that is used again starts afresh",
		{ { 1, "x", "'duration_ms': 1000" }, { 3, "x", "'duration_ms': 1000" } }, ".x.x.",
		".x.x." },
};

static struct show *two_walls(void)
{
	struct show *show = show_draft(NULL);

	show_add(show, KIND_WALL, "a", WALL);
	show_add(show, KIND_WALL, "b", WALL);
	return show;
}

static void apply(struct show **show, struct step step)
{
	struct show *draft = show_draft(*show);
	struct error err;
	char text[200];

	queues_sweep(draft, step.at_s * US_PER_S);
	if (step.fields) {
		snprintf(text, sizeof text, "{'item': {'type': 'text', 'text': 'Hi'}, %s}",
			step.fields);
		show_add(draft, KIND_ALERT, step.name, text);
	} else if (step.name) {
		assert_ok(show_remove(draft, KIND_ALERT, step.name, &err), &err);
	}
	queues_follow(draft, *show, step.at_s * US_PER_S);
	show_destroy(*show);
	*show = draft;
}

static char letter_at(const struct show *show, const char *wall, int64_t at_us)
{
	const struct alert *alert = queue_at(show, wall, at_us).alert;

	return (char)(alert ? alert->resource.name[0] : '.');
}

static void check_row(void **state)
{
	const struct row *row = *state;
	struct show *show = two_walls();
	char a[16] = "", b[16] = "";

	for (int s = 0; row->a[s]; s++) {
		for (size_t i = 0; s && i < ARRAY_LEN(row->steps); i++)
			if (row->steps[i].at_s == s)
				apply(&show, row->steps[i]);
		a[s] = letter_at(show, "a", s * US_PER_S);
		b[s] = letter_at(show, "b", s * US_PER_S);
		assert_int_equal(letter_at(show, "a", (s + 1) * US_PER_S - 1), a[s]);
	}
	assert_string_equal(a, row->a);
	assert_string_equal(b, row->b);
	apply(&show, (struct step){ .at_s = 100 });
	assert_int_equal(show_count(show, KIND_ALERT) + show_count(show, KIND_QUEUE), 0);
	show_destroy(show);
}

static void a_clock_set_back_neither_stretches_nor_dismisses(void **state)
{
	struct show *show = two_walls();

	apply(&show, (struct step){ 5000, "x", "'duration_ms': 1000" });
	apply(&show, (struct step){ 5000, "y", "'wall': 'b'" });
	assert_int_equal(letter_at(show, "a", US_PER_S), '.');
	assert_int_equal(letter_at(show, "b", US_PER_S), 'y');
	show_destroy(show);
}

static void a_new_wall_joins_an_alert_for_all(void **state)
{
	struct show *show = two_walls();

	apply(&show, (struct step){ 1, "x", "'priority': 0" });

	struct show *draft = show_draft(show);

	show_add(draft, KIND_WALL, "c", WALL);
	queues_follow(draft, show, 2 * US_PER_S);
	assert_int_equal(letter_at(draft, "c", 2 * US_PER_S), 'x');
	show_destroy(draft);
	show_destroy(show);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	TEST(a_clock_set_back_neither_stretches_nor_dismisses);
	TEST(a_new_wall_joins_an_alert_for_all);
	return tests_run();
}
