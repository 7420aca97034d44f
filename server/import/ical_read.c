#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/import/charset.h"
#include "server/import/ical.h"
#include "server/import/ical_event.h"

/* libical silently drops a line's values after this many. */
#define VALUES_PER_LINE 500

/* Looks past a byte-order mark, white space, and the zeros of UTF-16. */
bool ical_recognise(struct bytes file)
{
	const char *wanted = "BEGIN:VCALENDAR";

	for (size_t i = 0; *wanted && i < file.size; i++)
		if (file.data[i] > ' ' && file.data[i] < 0x80 && toupper(file.data[i]) != *wanted++)
			return false;
	return !*wanted;
}

/* A fold can fall inside a character, so this comes before decoding. The caller frees the data. */
static struct bytes unfold(struct bytes file)
{
	uint8_t *data = xcalloc(file.size, 1);
	size_t size = 0;

	for (size_t i = 0; i < file.size; i++) {
		if ((file.data[i] == ' ' || file.data[i] == '\t') && size &&
			data[size - 1] == '\n' && file.data[i - 1] == '\n')
			size -= size > 1 && data[size - 2] == '\r' ? 2 : 1;
		else
			data[size++] = file.data[i];
	}
	return (struct bytes){ data, size };
}

static bool check_lines(const char *text, struct error *err)
{
	const char *last = "";

	for (const char *line = text; *line;) {
		bool dates =
			strncasecmp(line, "EXDATE", 6) == 0 || strncasecmp(line, "RDATE", 5) == 0;
		int values = 1;

		if (line[strspn(line, " \t")] > ' ')
			last = line;
		for (; *line && *line++ != '\n';)
			values += *line == ',';
		if (dates && values > VALUES_PER_LINE)
			return error_set(err, ERROR_INVALID,
				"An EXDATE or RDATE line has %d dates. Put at most %d on each.",
				values, VALUES_PER_LINE);
	}
	return strncasecmp(last, "END:VCALENDAR", 13) == 0 ||
		error_set(err, ERROR_INVALID,
			"The calendar does not end with END:VCALENDAR. It may be cut short; export it "
			"again.");
}

/* Files can be joined end to end, which makes a root that holds several calendars. */
static bool read_events(struct calendar *calendar, icalcomponent *parent, bool changes, int depth)
{
	for (icalcompiter at = icalcomponent_begin_component(parent, ICAL_ANY_COMPONENT);
		icalcompiter_deref(&at); icalcompiter_next(&at)) {
		icalcomponent *child = icalcompiter_deref(&at);
		bool change = icalcomponent_get_first_property(child, ICAL_RECURRENCEID_PROPERTY);

		if (icalcomponent_isa(child) == ICAL_VCALENDAR_COMPONENT && depth == 0 &&
			!read_events(calendar, child, changes, 1))
			return false;
		if (icalcomponent_isa(child) == ICAL_VEVENT_COMPONENT && change == changes &&
			!ical_event_read(calendar, child))
			return false;
	}
	return true;
}

static bool read_text(
	const struct schedule_file *file, const char *text, json_t *entries, struct error *err)
{
	icalcomponent *root = icalparser_parse_string(text);

	if (!root)
		return error_set(err, ERROR_INVALID,
			"The calendar's BEGIN and END lines do not pair up. Export it again.");

	struct calendar calendar = { { .file = file }, entries, json_object(), err };
	bool ok = read_events(&calendar, root, false, 0) && read_events(&calendar, root, true, 0);

	json_decref(calendar.series);
	file_timezones_clear(&calendar.timezones);
	icalcomponent_free(root);
	return ok &&
		(json_array_size(entries) ||
			error_set(err, ERROR_INVALID,
				"The calendar has no events. Export one that has some."));
}

json_t *ical_read(const struct schedule_file *file, json_t *entries, struct error *err)
{
	struct bytes unfolded = unfold(file->bytes);
	struct charset used;
	char *text = charset_decode(unfolded, file->charset, &used, err);
	bool ok = text && check_lines(text, err) &&
		read_text(file, text + strspn(text, " \t\n"), entries, err);

	free(text);
	free((void *)unfolded.data);
	return ok ? json_pack("{ss ss sb}", "format", "icalendar", "charset", used.name,
			    "charset_guessed", used.guessed)
		  : NULL;
}
