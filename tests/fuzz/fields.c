/* JSON bodies, and the small languages inside their fields. */
#include <string.h>

#include "proto/os/address.h"
#include "proto/os/clock.h"
#include "server/frontends/mqtt/topic.h"
#include "server/import/body.h"
#include "server/items/markup.h"
#include "server/items/timetext.h"
#include "server/time/instant.h"
#include "server/time/rule.h"
#include "server/values/variable.h"
#include "tests/fuzz/fuzz.h"

#define NOW_US (1800000000 * US_PER_S)
#define JSON(...) #__VA_ARGS__

/* As each kind in turn. What is stored must be read again, or the next start would fail. */
static void read_body(struct bytes input)
{
	struct error err = { 0 };
	json_t *body = body_parse(input, &err);

	if (!explained(body, &err))
		return;
	for (int kind = 0; kind < KIND_COUNT; kind++) {
		struct resource *resource = resource_create(kind, "a", body, &err);

		if (!explained(resource, &err))
			continue;

		struct resource *again = resource_create(kind, "a", resource->document, &err);

		require(again);
		resource_release(again);
		resource_release(resource);
	}
	json_decref(body);
}

/* clang-format off */
static const char *const bodies[] = {
	JSON({"fps": 60, "timezone": "Asia/Bangkok", "grid": {"columns": 2, "rows": 1,
		"panel_width": 64, "panel_height": 32, "gap_x": 2, "nodes": ["a", "b"]}}),
	JSON({"width": 9, "height": 8, "panels": [{"x": 1, "y": 0, "width": 8, "height": 8}]}),
	JSON({"items": [{"type": "text", "text": "สวัสดี", "color": "orange", "speed": 30.5},
		{"type": "media", "media": "a.png", "fit": "cover", "duration_ms": 5000}]}),
	JSON({"items": [{"type": "clock", "format": "EEEE d", "locale": "th", "digits": "thai"},
		{"type": "countdown", "to": "2027-04-13T00:00:00+07:00", "format": "d HH:mm"}]}),
	JSON({"items": [{"type": "bitmap", "palette": {"r": "red"}, "rows": ["r.", ".r"]}]}),
	JSON({"transition": {"type": "slide"}, "items": [{"type": "zones", "zones": [{"x": 0, "y": 0,
		"width": 8, "height": 8, "items": [{"type": "playlist", "playlist": "b"}]}]}]}),
	JSON({"wall": "w", "playlist": "p", "start": "2027-03-27T22:00", "end": "2027-03-28T06:00",
		"repeat": "FREQ=DAILY"}),
	JSON({"wall": "w", "protocol": "e131", "listen": "[::1]:5568", "senders": ["10.0.0.0/8"]}),
	NULL,
};
/* clang-format on */

static void read_markup(const char *text)
{
	struct error err = { 0 };
	struct rgb color = { 0 };
	char *inked = markup_compile(text, color, &err);

	if (!explained(inked, &err))
		return;
	for (const char *next = inked; *next;)
		require(markup_next_color(&next, &color) || text_next(&next) > 0);
	free(inked);
}

static void read_mentions(const char *text)
{
	struct show *show = show_draft(NULL);
	int64_t until_us = INT64_MAX;
	char *expanded = variables_expand(show, text, NOW_US, &until_us);

	require(text_is_valid(expanded));
	free(expanded);
	free(variables_extract(text));
	show_destroy(show);
}

static bool check_order(int64_t local_us, void *context)
{
	int64_t *last_us = context;

	require(local_us > *last_us);
	*last_us = local_us;
	return true;
}

static void read_rule(const char *text)
{
	struct error err = { 0 };
	json_t *fields = json_pack("{ss}", "value", "owner");
	struct resource *owner = resource_create(KIND_VARIABLE, "a", fields, &err);
	const struct rule *rule = rule_parse(owner, text, NOW_US, &err);
	int64_t last_us = NOW_US - 1;

	if (explained(rule, &err))
		rule_each(rule, NOW_US, NOW_US + US_PER_S * 86400 * 400, check_order, &last_us);
	resource_release(owner);
	json_decref(fields);
}

static void read_time_format(const char *text)
{
	char words[TIMETEXT_SIZE];
	struct error err = { 0 };

	explained(timetext_check_clock(text, &err), &err);
	if (explained(timetext_check_countdown(text, &err), &err))
		timetext_countdown(&(struct countdown_item){ .format = text }, NOW_US, words);
}

static void read_word(const char *text)
{
	char written[MAX(INSTANT_SIZE, ADDRESS_SIZE)];
	struct endpoint endpoint, same_endpoint;
	int64_t at_us, same_us;
	struct rgb color;

	color_parse(text, &color);
	if (instant_parse(text, &at_us))
		require(instant_parse(instant_format(at_us, NULL, written), &same_us) &&
			same_us / US_PER_S == at_us / US_PER_S);
	if (endpoint_parse(text, &endpoint))
		require(endpoint_parse(endpoint_format(&endpoint, written), &same_endpoint) &&
			endpoint_equal(&endpoint, &same_endpoint));
}

static void read_topic(const char *text)
{
	char name[NAME_SIZE], *level = topic_escape(text),
			      *topic = xasprintf("walls/%s/set", level);
	struct error err;

	topic_match("walls/+/set", text, name);
	if (name_check(text, &err))
		require(topic_match("walls/+/set", topic, name) && strcmp(name, text) == 0);
	free(topic);
	free(level);
}

const struct subject subjects[] = {
	{ "body", read_body, .seeds = bodies },
	{ "markup", .read_text = read_markup,
		SEEDS("a<color=red>ก<color=#0f0>&lt;</color>&amp;</color>&gt;") },
	{ "mentions", .read_text = read_mentions, SEEDS("No. {{queue|–}} {{ a }} {{") },
	{ "rule", .read_text = read_rule,
		SEEDS("FREQ=WEEKLY;BYDAY=MO,FR;INTERVAL=2;WKST=SU;COUNT=9",
			"FREQ=MONTHLY;BYDAY=-1SU,2TU;BYSETPOS=-1;UNTIL=20280101T000000Z",
			"FREQ=YEARLY;BYWEEKNO=1,-1;BYYEARDAY=3;BYMONTH=1;BYMONTHDAY=3",
			"FREQ=HOURLY;BYHOUR=9,17;BYMINUTE=0,30;BYSECOND=5") },
	{ "time-format", .read_text = read_time_format, SEEDS("d 'days' HH:mm:ss", "EEEE ''y") },
	{ "topic", .read_text = read_topic, SEEDS("walls/a%2Bb/set", "ป้าย #1+%") },
	{ "word", .read_text = read_word,
		SEEDS("2027-03-28T08:30:15.25+07:00", "2027-03-28 01:30Z", "#ff8000", "orange",
			"127.0.0.1:4048", "[::1]:80") },
	{ 0 },
};
