#include <string.h>

#include "server/api/handlers.h"
#include "server/live/stream.h"

static const char *or_null(const char *text)
{
	return text[0] ? text : NULL;
}

void describe_input(const struct call *call, const struct resource *input, json_t *document)
{
	struct live_status status = live_status(call->api->live, input->name);
	const struct traffic *traffic = &status.traffic;
	int universes = input_universes((const struct input *)input, status.area);

	json_object_set_new(document, "status",
		json_pack("{sb ss? ss? sb ss? si si so sI sI sI sI sI ss?}", "listening",
			status.listening, "address", or_null(status.address), "problem",
			or_null(status.problem.message), "active", status.active, "sender",
			or_null(status.sender), "width", status.area.width, "height",
			status.area.height, "universes",
			universes ? json_integer(universes) : json_null(), "packets",
			(json_int_t)traffic->packets, "frames", (json_int_t)traffic->frames,
			"malformed", (json_int_t)traffic->malformed, "refused",
			(json_int_t)traffic->refused, "ignored", (json_int_t)traffic->ignored,
			"last_dropped", traffic->last_dropped));
}

bool handle_input_save(struct call *call)
{
	struct outcome outcome;

	/* What GET gives can be sent back. */
	json_object_del(call->body, "status");
	return live_save(call->api->live, call->api->control, call->names[0], call->body,
		       strcmp(call->route->method, "PATCH") == 0, &outcome, &call->err) &&
		reply_outcome(call, &outcome);
}

bool open_frame_stream(struct call *call)
{
	int64_t width = 0, height = 0;
	struct in6_addr sender = exchange_client(call->exchange);

	if (!call_query_int(call, "width", 1, IMAGE_MAX_SIDE, &width) ||
		!call_query_int(call, "height", 1, IMAGE_MAX_SIDE, &height))
		return false;
	if (!width != !height)
		return call_refuse_query(call, ERROR_MISSING, width ? "height" : "width",
			"%s is missing. Give both width and height, or neither.",
			width ? "height" : "width");
	call->frames = frame_stream_create(
		call->api->live, call->names[0], &sender, (int)width, (int)height, &call->err);
	return call->frames != NULL;
}

bool handle_input_frames(struct call *call)
{
	int64_t frames;

	return frame_stream_finish(call->frames, &frames, &call->err) &&
		reply_json(call, 200, json_pack("{sI}", "frames", (json_int_t)frames));
}

void explain_live_frames(struct call *call, const struct screen *screen, json_t *now)
{
	struct live_frames live_frames = { 0 };
	json_t *items = json_array();

	/* Nothing is known of live pixels at any other instant. */
	if (!call_query(call, "at"))
		frame_loop_get_live(call->api->frame_loop, screen->wall, &live_frames);
	for (size_t i = live_frames.count; i-- > 0;) {
		const struct live_frame *live_frame = live_frames.at[i];
		struct rect area = live_frame_area(live_frame, screen->wall);
		char sender[ADDRESS_SIZE];

		if (live_frame->input->is_editor)
			continue;
		json_array_append_new(items,
			json_pack("{ss ss ss si si si si}", "name",
				live_frame->input->resource.name, "protocol",
				input_protocol_name(live_frame->input), "sender",
				host_format(&live_frame->sender, sender), "x", area.x, "y", area.y,
				"width", area.width, "height", area.height));
	}
	if (live_frames.count && screen_at(screen, clock_calendar_us()).slot.brightness > 0)
		json_object_set_new(now, "reason", json_string("input"));
	json_object_set_new(now, "inputs", items);
	live_frames_clear(&live_frames);
}
