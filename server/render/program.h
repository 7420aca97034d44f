/* A program is a playlist made ready for one size of canvas. It never changes once made. */
#pragma once

#include "server/items/loop.h"
#include "server/model/playhead.h"
#include "server/model/playlist.h"
#include "server/render/painter.h"

struct program;

/* An item that has failed is reported and takes no time. The caller holds the result. */
struct program *program_create(const struct playlist *playlist, const struct render_target *target);
struct program *program_hold(struct program *program);
/* Accepts NULL. */
void program_release(struct program *program);
/* Whether making it again for this render target would give the same. */
bool program_suits(const struct program *program, const struct render_target *target);

const struct playlist *program_playlist(const struct program *program);
struct loop program_loop(const struct program *program);
/* Draws the instant paint->now_us over the canvas, and cues what comes next. */
void program_draw(const struct program *program, struct image *canvas, int64_t origin_us,
	struct paint *paint);
/*
 * The origin at which the program goes on with what `old` plays at now_us. `head` has the old pins;
 * the new ones are added to *pins, which the caller frees.
 */
int64_t program_follow(const struct program *program, const struct program *old,
	int64_t old_origin_us, const struct playhead *head, int64_t now_us, struct pins *pins);
