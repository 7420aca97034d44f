#include "server/schedule/slot.h"

#include <string.h>

#include "server/model/playhead.h"

/* A run starts with its first item, unless an edit or a jump moved the playhead during it. */
static int64_t origin_of(const struct show *show, const struct wall *wall,
	const struct playlist *playlist, const struct occurrence *run)
{
	const struct playhead *head = show_find_playhead(show, wall->resource.name);
	bool moved = playlist && head && head->playlist &&
		(!run->schedule || (head->set_us >= run->start_us && head->set_us < run->end_us)) &&
		strcmp(head->playlist, playlist->resource.name) == 0;

	return moved ? head->origin_us : run->start_us;
}

struct slot slot_of(const struct show *show, const struct wall *wall, const struct verdict *verdict)
{
	const struct schedule *schedule = verdict->content.schedule;
	struct slot slot = {
		.schedule = schedule,
		.run_start_us = verdict->content.start_us,
		.end_us = verdict->to_us,
		.dimmer = wall->blackout ? NULL : verdict_brightness(verdict),
		.reason = "off",
	};

	if (schedule && schedule->off)
		return slot;
	slot.playlist =
		show_find_playlist(show, schedule ? schedule->playlist : wall->default_playlist);
	slot.origin_us = origin_of(show, wall, slot.playlist, &verdict->content);
	if (!wall->blackout)
		slot.brightness = slot.dimmer ? *slot.dimmer->brightness : wall->brightness;
	slot.reason = schedule ? "schedule" : slot.playlist ? "default" : "dark";
	return slot;
}

struct slot slot_at(const struct show *show, const struct timetable *timetable, int64_t at_us)
{
	struct verdict verdict = timetable_at(timetable, at_us);

	return slot_of(show, timetable_wall(timetable), &verdict);
}

void slot_each_playlist(const struct show *show, const struct timetable *timetable,
	playlist_visitor *visit, void *context)
{
	const struct wall *wall = timetable_wall(timetable);

	if (wall->default_playlist)
		visit(show_find_playlist(show, wall->default_playlist), context);
	for (size_t i = 0; i < timetable_count(timetable); i++) {
		const struct schedule *schedule = timetable_schedule(timetable, i);

		if (schedule->playlist && !schedule->off)
			visit(show_find_playlist(show, schedule->playlist), context);
	}
}
