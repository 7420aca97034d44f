#include "server/play/play_sample.h"

#include <string.h>

/* Briefer items are recorded as their playlist alone, or they would flood the table. */
#define BRIEF_US (500 * US_PER_MS)

/* The first of these that an item has is what people know it by. */
static const char *const titles[] = { "text", "media", "playlist", "format", "color" };

/* Copies whole characters into zeroed room. `text` may be NULL. */
static void copy(char *room, size_t size, const char *text)
{
	size_t length = text ? strnlen(text, size - 1) : 0;

	while (length && (text[length] & 0xc0) == 0x80)
		length--;
	if (length)
		memcpy(room, text, length);
}

#define COPY(room, text) copy(room, sizeof(room), text)

static void name_item(struct play_subject *subject, const json_t *item)
{
	COPY(subject->type, json_string_value(json_object_get(item, "type")));
	for (size_t i = 0; !subject->item[0] && i < ARRAY_LEN(titles); i++)
		COPY(subject->item, json_string_value(json_object_get(item, titles[i])));
}

static void name_cue(struct play_sample *sample, const struct playlist *playlist, struct cue cue)
{
	COPY(sample->subject.playlist, playlist->resource.name);
	sample->run_us = cue.start_us;
	if (playlist->items.count > 1 && cue.end_us - cue.start_us < BRIEF_US)
		return;
	sample->subject.index = (int)cue.index;
	name_item(&sample->subject, playlist_item_document(playlist, cue.index));
}

static void start(struct play_sample *sample, const struct screen *screen, const char *reason)
{
	COPY(sample->subject.wall, screen->wall->resource.name);
	COPY(sample->subject.reason, reason);
	sample->subject.index = -1;
}

struct play_sample play_sample_of_show(
	const struct screen *screen, int64_t at_us, const char *reason)
{
	struct screen_state showing = screen_at(screen, at_us);
	struct play_sample sample = { 0 };

	if (!showing.program)
		return sample;
	start(&sample, screen, reason ? reason : showing.slot.reason);
	if (showing.slot.schedule)
		COPY(sample.subject.schedule, showing.slot.schedule->resource.name);
	name_cue(&sample, showing.slot.playlist, showing.cue);
	return sample;
}

struct play_sample play_sample_of_alert(const struct screen *screen, int64_t at_us)
{
	struct alert_span span = screen_alert(screen, at_us);
	const struct overlay *overlay = overlays_find(&screen->overlays, span.alert);
	struct play_sample sample = { 0 };
	struct cue cue;

	if (!overlay ||
		!loop_cue(program_loop(overlay->program), overlay_origin_us(overlay, &span), at_us,
			&cue))
		return sample;
	start(&sample, screen, "alert");
	COPY(sample.subject.alert, span.alert->resource.name);
	if (span.alert->playlist) {
		name_cue(&sample, show_find_playlist(screen->show, span.alert->playlist), cue);
	} else {
		name_item(&sample.subject, json_object_get(span.alert->resource.document, "item"));
		sample.run_us = span.start_us - span.shown_us;
	}
	return sample;
}
