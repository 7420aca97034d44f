/* A playlist, or an alert's item, made ready for one size of canvas. It never changes. */
#pragma once

#include "server/items/loop.h"
#include "server/model/playhead.h"
#include "server/model/playlist.h"
#include "server/render/painter.h"

struct program;

/*
 * The owner is a playlist, or an alert that has an item. An item that has failed is reported and
 * takes no time. The caller holds the result.
 */
struct program *program_create(const struct resource *owner, const struct render_target *target);
struct program *program_hold(struct program *program);
/* Accepts NULL. */
void program_release(struct program *program);
/* Whether making it again for this target would give the same. */
bool program_suits(const struct program *program, const struct render_target *target);
/* The quick part of that: all that it draws on, and all that it skips, is as it was. */
bool program_is_current(const struct program *program, const struct render_target *target);
/* Adds to a set the names of the variables that it shows. */
void program_list_mentions(const struct program *program, json_t *names);

const struct resource *program_owner(const struct program *program);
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
