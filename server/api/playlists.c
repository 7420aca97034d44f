#include "server/api/handlers.h"

#define PREVIEW_MAX_MS (INT64_C(1000) * 3600 * 24 * 366)

bool handle_playlist_frame(struct call *call)
{
	const struct playlist *playlist = call_subject(call);
	const char *name = call_query(call, "wall");
	int64_t t_ms = 0;

	if (!playlist || !call_query_int(call, "t_ms", 0, PREVIEW_MAX_MS, &t_ms))
		return false;
	if (!name)
		return error_set(&call->err, ERROR_INVALID,
			"wall is missing. Add ?wall=NAME, which gives the canvas its size.");
	if (!show_need(call->lineup->show, KIND_WALL, name, &call->err))
		return false;

	const struct screen *screen = lineup_screen(call->lineup, name);
	struct program *program = screen_program_for(screen, playlist, call->lineup->studio);
	struct image *canvas = image_create(screen->wall->width, screen->wall->height);

	program_draw(program, canvas, 0,
		&(struct paint){ .show = screen->show,
			.wall = screen->wall,
			.now_us = t_ms * US_PER_MS,
			.patient = true });
	program_release(program);
	return reply_png(call, canvas);
}
