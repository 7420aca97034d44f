#include "server/play/play_tracker.h"

#include <string.h>

/* How stale an open play may be in a query. */
#define NOTE_EVERY_US (200 * US_PER_MS)
/* After a longer silence the server was suspended, and cannot vouch for the wall. */
#define GAP_US (5 * US_PER_S)

static bool is_open(const struct track *track)
{
	return track->play.subject.wall[0] != '\0';
}

static void note(const struct play_tracker *tracker, struct track *track)
{
	if (is_open(track) && track->play.end_us / US_PER_MS > track->play.start_us / US_PER_MS)
		play_log_note(tracker->play_log, &track->play);
	track->noted_us = track->play.end_us;
}

static void start_play(const struct play_tracker *tracker, struct track *track,
	struct play_subject subject, int64_t at_us)
{
	note(tracker, track);
	track->play = (struct play){
		.subject = subject,
		.start_us = at_us,
		.end_us = at_us,
		.panels = tracker->panels,
		.panels_online = tracker->panels_online,
	};
}

static void extend(const struct play_tracker *tracker, struct track *track, int64_t at_us)
{
	struct play *play = &track->play;

	if (!is_open(track) || at_us <= play->end_us)
		return;
	if (at_us - play->end_us > GAP_US)
		start_play(tracker, track, play->subject, at_us);
	if (at_us - play->start_us > PLAY_MAX_US)
		start_play(tracker, track, play->subject, play->end_us);
	play->end_us = at_us;
	if (play->panels != tracker->panels || play->panels_online != tracker->panels_online)
		start_play(tracker, track, play->subject, at_us);
	else if (at_us - track->noted_us >= NOTE_EVERY_US)
		note(tracker, track);
}

static void see(const struct play_tracker *tracker, struct track *track,
	const struct play_sample *seen, int64_t at_us)
{
	extend(tracker, track, at_us);
	if (memcmp(&track->play.subject, &seen->subject, sizeof seen->subject) != 0)
		start_play(
			tracker, track, seen->subject, is_open(track) ? track->play.end_us : at_us);
	/* A run that goes on after an alert, or in another row, is counted once. */
	if (is_open(track) && (!track->has_run || seen->run_us != track->run_us)) {
		track->has_run = true;
		track->run_us = seen->run_us;
		track->play.runs++;
	}
}

void play_tracker_frame(
	struct play_tracker *tracker, const struct screen *screen, int64_t at_us, bool whole)
{
	int64_t frozen_us = screen_frozen_us(screen);
	bool covered = screen_is_covered(screen, at_us);
	struct play_sample show = { 0 }, alert = { 0 };

	if (frozen_us && frozen_us != tracker->frozen_us)
		tracker->held = play_sample_of_show(screen, frozen_us, "frozen");
	tracker->frozen_us = frozen_us;
	if (whole && !covered && !tracker->taken_over && screen_brightness(screen, at_us) > 0)
		show = frozen_us ? tracker->held : play_sample_of_show(screen, at_us, NULL);
	if (whole || !covered)
		alert = play_sample_of_alert(screen, at_us);
	see(tracker, &tracker->show, &show, at_us);
	see(tracker, &tracker->alert, &alert, at_us);
}

void play_tracker_tick(struct play_tracker *tracker, int64_t now_us, int panels, int panels_online)
{
	tracker->panels = panels;
	tracker->panels_online = panels_online;
	extend(tracker, &tracker->show, now_us);
	extend(tracker, &tracker->alert, now_us);
}

void play_tracker_break(struct play_tracker *tracker)
{
	start_play(tracker, &tracker->show, (struct play_subject){ 0 }, 0);
	start_play(tracker, &tracker->alert, (struct play_subject){ 0 }, 0);
}
