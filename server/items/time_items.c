#include "server/items/time_items.h"

#include "server/items/item.h"
#include "server/items/timetext.h"
#include "server/time/instant.h"

#define FORMAT_MAX_CHARS 200

static const char *const calendars[] = { "auto", "gregorian", "buddhist", "persian", NULL };
static const char *const digits[] = { "auto", "latin", "thai", "persian", "arabic", "devanagari",
	"bengali", NULL };

static const struct field clock_fields[] = {
	{ FIELD_AS("format", struct item, clock.format, text), .min = 1, .max = FORMAT_MAX_CHARS,
		.initial = "HH:mm", .help = "A Unicode date pattern." },
	{ FIELD_AS("timezone", struct item, clock.timezone, text), .min = 1, .max = 64,
		.help = "Null is the wall's." },
	{ FIELD_AS("locale", struct item, clock.locale, text), .min = 2, .max = 20, .initial = "en",
		.help = "The language of names, such as `en-GB`." },
	{ FIELD_AS("calendar", struct item, clock.calendar, choice), .choices = calendars },
	{ FIELD_AS("digits", struct item, clock.digits, choice), .choices = digits },
	TEXT_STYLE_FIELDS(struct item, clock.style),
	{ 0 },
};

static const struct field countdown_fields[] = {
	{ FIELD_AS("to", struct item, countdown.to_us, instant),
		.help = "Null counts down `duration_ms`." },
	{ FIELD_AS("format", struct item, countdown.format, text), .min = 1,
		.max = FORMAT_MAX_CHARS },
	{ FIELD_AS("done", struct item, countdown.done, text), .max = FORMAT_MAX_CHARS,
		.help = "Shown once the time is up." },
	{ FIELD_AS("digits", struct item, countdown.digits, choice), .choices = digits },
	TEXT_STYLE_FIELDS(struct item, countdown.style),
	{ 0 },
};

static bool refuse(const struct reader *reader, const char *field, const char *format,
	const char *text, const char *remedy)
{
	return reader_fail(reader, ERROR_BAD_FORMAT, "", "%s%s%s is \"%.200s\". %s", reader->path,
		       reader->path[0] ? "." : "", field, text, remedy) ||
		error_point_into(reader->err, field) ||
		error_add_text(reader->err, "format", format);
}

static bool clock_finish(struct reader *reader, void *item)
{
	const struct clock_item *clock = &((struct item *)item)->clock;
	struct error fault;

	if (!timetext_check_clock(clock->format, &fault))
		return refuse(reader, "format", "clock", clock->format, fault.message);
	return timetext_knows_locale(clock->locale) ||
		refuse(reader, "locale", "locale", clock->locale,
			"Use a language tag such as \"en-GB\", \"th\" or \"fa\".");
}

static bool countdown_finish(struct reader *reader, void *object)
{
	const struct item *item = object;
	const char *format = item->countdown.format;
	struct error fault;

	if (!item->countdown.to_us && !item->duration_ms)
		return reader_fail(reader, ERROR_MISSING, "",
			       "%s has nothing to count down. Give it an instant in \"to\", or a duration_ms.",
			       reader->path) ||
			error_add_json(reader->err, "any_of", "[\"to\",\"duration_ms\"]");
	return !format || timetext_check_countdown(format, &fault) ||
		refuse(reader, "format", "countdown", format, fault.message);
}

const struct shape clock_item_shape = {
	.name = "ClockItem",
	.noun = "a clock item",
	.fields = clock_fields,
	.finish = clock_finish,
};

const struct shape countdown_item_shape = {
	.name = "CountdownItem",
	.noun = "a countdown item",
	.fields = countdown_fields,
	.finish = countdown_finish,
};
