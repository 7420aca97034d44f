#include <stdlib.h>

#include "server/api/handlers.h"
#include "server/model/playhead.h"
#include "server/wall/cut.h"

static json_t *number_if(bool known, int64_t number)
{
	return known ? json_integer(number) : json_null();
}

/* Once an edit or a jump has moved the playhead, the frozen instant falls on some other item. */
static int64_t instant_to_report(const struct screen *screen)
{
	const struct playhead *head = show_find_playhead(screen->show, screen->wall->resource.name);
	int64_t frozen_us = screen_frozen_us(screen);

	return frozen_us && head->set_us <= frozen_us ? frozen_us : clock_calendar_us();
}

bool handle_wall_now(struct call *call)
{
	if (!call_subject(call))
		return false;

	const struct screen *screen = snapshot_screen(call->snapshot, call->names[0]);
	int64_t at_us = instant_to_report(screen);

	if (!timezone_check(screen->tz, &call->err) ||
		!call_query_instant(call, "at", screen->tz, &at_us))
		return false;

	struct screen_state now = screen_at(screen, at_us);
	bool playing = now.program != NULL;

	json_t *answer = json_pack("{so sO? so so}", "index",
		number_if(playing, (int64_t)now.cue.index), "item",
		playing ? playlist_item_document(now.slot.playlist, now.cue.index) : NULL,
		"offset_ms", number_if(playing, (at_us - now.cue.start_us) / US_PER_MS),
		"duration_ms", number_if(playing, (now.cue.end_us - now.cue.start_us) / US_PER_MS));

	/* Freezing holds the picture, but not the brightness or the alerts. */
	int64_t live_us =
		call_query(call, "at") || !screen->wall->frozen ? at_us : clock_calendar_us();
	const struct schedule *dimmer = screen_at(screen, live_us).slot.dimmer;

	explain_instant(screen, at_us, answer);
	explain_live_frames(call, screen, answer);
	json_object_update_new(answer,
		json_pack("{si ss?}", "brightness", screen_brightness(screen, live_us),
			"brightness_schedule", dimmer ? dimmer->resource.name : NULL));
	return reply_json(call, 200, with_alert(answer, screen, live_us));
}

bool handle_wall_jump(struct call *call)
{
	return operation_jump(call->api->control, call->names[0], call->body, &call->err) &&
		reply_nothing(call);
}

static bool reply_preview(struct call *call)
{
	if (!call_subject(call))
		return false;

	const struct screen *screen = snapshot_screen(call->snapshot, call->names[0]);
	struct paint paint = { call->snapshot->show, .patient = true };

	if (!call_query_instant(call, "at", screen->tz, &paint.now_us))
		return false;

	struct image *canvas = image_create(screen->wall->width, screen->wall->height);

	screen_draw(screen, canvas, &paint);
	return reply_png(call, canvas);
}

bool handle_wall_canvas(struct call *call)
{
	if (call_query(call, "at"))
		return reply_preview(call);

	struct image *canvas =
		frame_loop_canvas(call->api->frame_loop, call->names[0], NULL, &call->err);

	return canvas && reply_png(call, canvas);
}

bool handle_wall_picture(struct call *call)
{
	const struct wall *wall = show_need_wall(call->snapshot->show, call->names[0], &call->err);

	if (!wall)
		return false;

	struct picture_request *requests = xcalloc(wall->panels.count, sizeof *requests);
	struct image *canvas = image_create(wall->width, wall->height);

	for (size_t i = 0; i < wall->panels.count; i++)
		requests[i].node = wall->panels.at[i].node ? wall->panels.at[i].node : "";
	link_fetch_pictures(call->api->link, requests, wall->panels.count);
	for (size_t i = 0; i < wall->panels.count; i++) {
		if (requests[i].image)
			cut_paste(canvas, &wall->panels.at[i], requests[i].image);
		image_destroy(requests[i].image);
	}
	free(requests);
	return reply_png(call, canvas);
}
