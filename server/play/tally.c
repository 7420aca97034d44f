#include "server/play/tally.h"

#include <string.h>

/* How stale an open play may be in a query. */
#define NOTE_EVERY_US (200 * US_PER_MS)
/* After a longer silence the server was suspended, and cannot vouch for the wall. */
#define GAP_US (5 * US_PER_S)

static bool is_open(const struct track *track)
{
	return track->play.subject.wall[0] != '\0';
}

static void note(const struct tally *tally, struct track *track)
{
	if (is_open(track) && track->play.end_us / US_PER_MS > track->play.start_us / US_PER_MS)
		recorder_note(tally->recorder, &track->play);
	track->noted_us = track->play.end_us;
}

static void start_play(
	const struct tally *tally, struct track *track, struct play_subject subject, int64_t at_us)
{
	note(tally, track);
	track->play = (struct play){
		.subject = subject,
		.start_us = at_us,
		.end_us = at_us,
		.panels = tally->panels,
		.panels_online = tally->panels_online,
	};
}

static void extend(const struct tally *tally, struct track *track, int64_t at_us)
{
	struct play *play = &track->play;

	if (!is_open(track) || at_us <= play->end_us)
		return;
	if (at_us - play->end_us > GAP_US)
		start_play(tally, track, play->subject, at_us);
	if (at_us - play->start_us > PLAY_MAX_US)
		start_play(tally, track, play->subject, play->end_us);
	play->end_us = at_us;
	if (play->panels != tally->panels || play->panels_online != tally->panels_online)
		start_play(tally, track, play->subject, at_us);
	else if (at_us - track->noted_us >= NOTE_EVERY_US)
		note(tally, track);
}

static void see(
	const struct tally *tally, struct track *track, const struct sighting *seen, int64_t at_us)
{
	extend(tally, track, at_us);
	if (memcmp(&track->play.subject, &seen->subject, sizeof seen->subject) != 0)
		start_play(
			tally, track, seen->subject, is_open(track) ? track->play.end_us : at_us);
	/* A run that goes on after an alert, or in another row, is counted once. */
	if (is_open(track) && (!track->has_run || seen->run_us != track->run_us)) {
		track->has_run = true;
		track->run_us = seen->run_us;
		track->play.runs++;
	}
}

void tally_frame(struct tally *tally, const struct screen *screen, int64_t at_us, bool whole)
{
	int64_t frozen_us = screen_frozen_us(screen);
	bool covered = screen_is_covered(screen, at_us);
	struct sighting show = { 0 }, alert = { 0 };

	if (frozen_us && frozen_us != tally->frozen_us)
		tally->held = sighting_of_show(screen, frozen_us, "frozen");
	tally->frozen_us = frozen_us;
	if (whole && !covered && !tally->taken_over && screen_brightness(screen, at_us) > 0)
		show = frozen_us ? tally->held : sighting_of_show(screen, at_us, NULL);
	if (whole || !covered)
		alert = sighting_of_alert(screen, at_us);
	see(tally, &tally->show, &show, at_us);
	see(tally, &tally->alert, &alert, at_us);
}

void tally_tick(struct tally *tally, int64_t now_us, int panels, int panels_online)
{
	tally->panels = panels;
	tally->panels_online = panels_online;
	extend(tally, &tally->show, now_us);
	extend(tally, &tally->alert, now_us);
}

void tally_break(struct tally *tally)
{
	start_play(tally, &tally->show, (struct play_subject){ 0 }, 0);
	start_play(tally, &tally->alert, (struct play_subject){ 0 }, 0);
}
