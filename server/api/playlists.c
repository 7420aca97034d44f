#include "server/api/handlers.h"
#include "server/control/machine.h"
#include "server/render/failures.h"
#include "server/time/instant.h"
#include "server/time/tzdata.h"

#include "server/import/messages.h"

#define PREVIEW_MAX_MS (INT64_C(1000) * 3600 * 24 * 366)
#define BLANK_WIDTH 128
#define BLANK_HEIGHT 32
#define BLANK_MAX_SIDE 4096
#define UNSAVED_NAME "(preview)"

/* The next instant that is exactly a frame's, so that t_ms gives the same picture every time. */
static int64_t next_whole_frame_us(int fps)
{
	int64_t frames = 1;

	while (frames * US_PER_S % fps != 0)
		frames++;

	int64_t step_us = frames * US_PER_S / fps;

	return (clock_calendar_us() / step_us + 1) * step_us;
}

static bool reply_frame(
	struct call *call, const struct screen *screen, const struct playlist *playlist)
{
	const char *at = call_query(call, "at");
	int64_t t_ms = 0, origin_us = next_whole_frame_us(screen->wall->fps);

	if (!call_query_int(call, "t_ms", 0, PREVIEW_MAX_MS, &t_ms))
		return false;
	if (at && !instant_parse(at, &origin_us))
		return call_refuse_query(
			       call, ERROR_BAD_FORMAT, "at", "at is \"%s\". " INSTANT_REMEDY, at) ||
			error_add_text(&call->err, "format", "instant");

	const struct snapshot *snapshot = call->snapshot;
	struct program *program =
		screen_program_for(screen, playlist, snapshot->show, snapshot->render);
	struct image *canvas = image_create(screen->wall->width, screen->wall->height);
	struct paint paint = { snapshot->show, .now_us = origin_us + t_ms * US_PER_MS,
		.patient = true };

	screen_prime(screen, &paint);
	program_draw(program, canvas, origin_us, &paint);
	program_release(program);
	return reply_png(call, canvas);
}

bool handle_playlist_frame(struct call *call)
{
	const struct playlist *playlist =
		show_need_playlist(call->snapshot->show, call->names[0], &call->err);
	const char *wall = call_query(call, "wall");

	if (!playlist)
		return false;
	if (!wall)
		return call_refuse_query(call, ERROR_MISSING, "wall",
			"wall is missing. Add ?wall=NAME, which gives the canvas its size.");
	return show_need_wall(call->snapshot->show, wall, &call->err) &&
		reply_frame(call, snapshot_screen(call->snapshot, wall), playlist);
}

/* It passes the checks that saving it would, in a draft that is then dropped. */
static bool reply_unsaved(struct call *call, const struct screen *screen)
{
	const struct show *show = call->snapshot->show;
	const char *name = json_string_value(json_object_get(call->body, "name"));
	struct resource *playlist =
		resource_create(KIND_PLAYLIST, name ? name : UNSAVED_NAME, call->body, &call->err);

	if (!playlist)
		return false;

	struct show *draft = show_draft(show);

	show_put(draft, resource_hold(playlist));

	bool ok = show_check(show, draft, &call->err) &&
		machine_check(playlist, NULL, &call->err) &&
		reply_frame(call, screen, (const struct playlist *)playlist);

	show_destroy(draft);
	resource_release(playlist);
	return ok;
}

bool handle_wall_preview(struct call *call)
{
	return call_subject(call) &&
		reply_unsaved(call, snapshot_screen(call->snapshot, call->names[0]));
}

/* A wall of one panel that exists only for this call. The caller holds it. */
static struct resource *blank_wall(struct call *call)
{
	int64_t width = BLANK_WIDTH, height = BLANK_HEIGHT;

	if (!call_query_int(call, "width", 1, BLANK_MAX_SIDE, &width) ||
		!call_query_int(call, "height", 1, BLANK_MAX_SIDE, &height))
		return NULL;

	json_t *document =
		json_pack("{s[{si si}]}", "panels", "width", (int)width, "height", (int)height);
	struct resource *wall = resource_create(KIND_WALL, UNSAVED_NAME, document, &call->err);

	json_decref(document);
	return wall;
}

bool handle_preview(struct call *call)
{
	const char *timezone_name = call_query(call, "timezone");
	struct time_zone *tz = tzdata_load(timezone_name ? timezone_name : "UTC", &call->err);

	if (!tz)
		return call_blame_query(call, "timezone");

	struct resource *wall = blank_wall(call);
	struct screen screen = {
		.show = call->snapshot->show, .wall = (const struct wall *)wall, .tz = tz
	};
	bool ok = wall && reply_unsaved(call, &screen);

	resource_release(wall);
	timezone_destroy(tz);
	return ok;
}

static void describe_failure(const struct failure *failure, void *items)
{
	json_array_append_new(items,
		json_pack("{ss ss ss ss sb si so so}", "kind", kinds[failure->owner->kind]->noun,
			"playlist", failure->owner->name, "item", failure->path, "detail",
			failure->cause.message, "skipped", failure->skipped, "count",
			failure->count, "first", instant_json(failure->first_us), "last",
			instant_json(failure->last_us)));
}

bool handle_failure_list(struct call *call)
{
	json_t *items = json_array();

	failures_each(
		call->snapshot->render->failures, call->snapshot->show, describe_failure, items);
	return reply_list_by(call, items, (struct list_key){ "playlist", "item" });
}

static bool append_messages(struct call *call, const struct table *table, json_t *items)
{
	struct outcome outcome;

	if (!operation_append_items(
		    call->api->control, call->names[0], items, &outcome, &call->err))
		return false;

	const struct playlist *playlist = (const struct playlist *)outcome.resource;
	json_t *answer = json_pack("{sI sI}", "imported", (json_int_t)json_array_size(items),
		"total", (json_int_t)playlist->items.count);

	resource_release(outcome.resource);
	json_object_update_new(answer, table_describe(table));
	return reply_json(call, outcome.created ? 201 : 200, answer);
}

bool handle_playlist_import(struct call *call)
{
	struct table *table =
		table_read(call->bytes, call_query(call, "charset"), &messages_form, &call->err);
	json_t *items = table ? messages_read(table, &call->err) : NULL;
	bool ok = items && append_messages(call, table, items);

	json_decref(items);
	table_destroy(table);
	return ok;
}
