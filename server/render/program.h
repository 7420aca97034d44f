/* A program is a playlist made ready for one size of canvas. It never changes once made. */
#pragma once

#include "server/render/painter.h"
#include "server/show/loop.h"
#include "server/show/playlist.h"

struct program;

/* An item that cannot be prepared is logged and takes no time. The caller holds the result. */
struct program *program_create(const struct playlist *playlist, const struct scene *scene);
struct program *program_hold(struct program *program);
/* Accepts NULL. */
void program_release(struct program *program);
/* Whether making it again for this scene would give the same. */
bool program_suits(const struct program *program, const struct scene *scene);

const struct playlist *program_playlist(const struct program *program);
struct loop program_loop(const struct program *program);
/* Draws the instant paint->now_us over the canvas, and cues what comes next. */
void program_draw(const struct program *program, struct image *canvas, int64_t origin_us,
	struct paint *paint);
