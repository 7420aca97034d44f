#include "server/render/program.h"

#include <stdlib.h>

#include "proto/clock.h"
#include "proto/log.h"

/* Time for a decoder to open its file, and a bound on how many that may start. */
#define CUE_AHEAD_US US_PER_S
#define CUE_AHEAD_ITEMS 3

static const struct painter *const painters[ITEM_TYPE_COUNT] = {
	[ITEM_TEXT] = &text_painter,
	[ITEM_MEDIA] = &media_painter,
	[ITEM_COLOR] = &color_painter,
};

struct program {
	atomic_int holders;
	const struct playlist *playlist;
	LIST_OF(const struct resource *) sources; /* the playlist, and all that it draws on */
	int width, height, fps;
	void **states;
	int64_t *ends_us;
};

static const struct painter *painter_of(const struct program *program, size_t index)
{
	return painters[program->playlist->items.at[index].type];
}

static void hold_sources(
	struct program *program, const struct show *show, const struct resource *source)
{
	for (size_t i = 0; i < program->sources.count; i++)
		if (program->sources.at[i] == source)
			return;
	program->sources.at =
		xrealloc(program->sources.at, program->sources.count + 1, sizeof source);
	program->sources.at[program->sources.count++] = resource_hold(source);

	for (size_t i = 0; i < source->references.count; i++) {
		const struct reference *reference = &source->references.at[i];
		const struct resource *next = show_find(show, reference->kind, reference->name);

		if (next)
			hold_sources(program, show, next);
	}
}

/* Returns the item's duration. */
static int64_t prepare_item(struct program *program, size_t index, const struct scene *scene)
{
	const struct item *item = &program->playlist->items.at[index];
	int64_t natural_us = STILL_DURATION_US;
	struct error err;

	program->states[index] =
		painter_of(program, index)->prepare(item, scene, &natural_us, &err);
	if (!program->states[index]) {
		log_warn("Skipping items[%zu] of playlist \"%s\": %s", index,
			program->playlist->resource.name, err.message);
		return 0;
	}
	return item->duration_ms ? item->duration_ms * US_PER_MS : natural_us;
}

struct program *program_create(const struct playlist *playlist, const struct scene *scene)
{
	struct program *program = xcalloc(1, sizeof *program);
	int64_t end_us = 0;

	atomic_init(&program->holders, 1);
	program->playlist = playlist;
	program->width = scene->width;
	program->height = scene->height;
	program->fps = scene->fps;
	program->states = xcalloc(playlist->items.count, sizeof *program->states);
	program->ends_us = xcalloc(playlist->items.count, sizeof *program->ends_us);
	hold_sources(program, scene->show, &playlist->resource);

	for (size_t i = 0; i < playlist->items.count; i++) {
		end_us += prepare_item(program, i, scene);
		program->ends_us[i] = end_us;
	}
	return program;
}

struct program *program_hold(struct program *program)
{
	atomic_fetch_add(&program->holders, 1);
	return program;
}

void program_release(struct program *program)
{
	if (!program || atomic_fetch_sub(&program->holders, 1) > 1)
		return;
	for (size_t i = 0; i < program->playlist->items.count; i++)
		if (program->states[i])
			painter_of(program, i)->release(program->states[i]);
	for (size_t i = 0; i < program->sources.count; i++)
		resource_release(program->sources.at[i]);
	free(program->sources.at);
	free(program->states);
	free(program->ends_us);
	free(program);
}

bool program_suits(const struct program *program, const struct scene *scene)
{
	for (size_t i = 0; i < program->sources.count; i++) {
		const struct resource *source = program->sources.at[i];

		if (show_find(scene->show, source->kind, source->name) != source)
			return false;
	}
	return program->width == scene->width && program->height == scene->height &&
		program->fps == scene->fps;
}

const struct playlist *program_playlist(const struct program *program)
{
	return program->playlist;
}

struct loop program_loop(const struct program *program)
{
	return (struct loop){ program->ends_us, program->playlist->items.count };
}

static void cue_next(
	const struct program *program, int64_t origin_us, struct cue cue, struct paint *paint)
{
	for (int i = 0; i < CUE_AHEAD_ITEMS; i++) {
		if (cue.end_us - paint->now_us > CUE_AHEAD_US) {
			paint_changes_at(paint, cue.end_us - CUE_AHEAD_US);
			return;
		}
		loop_cue(program_loop(program), origin_us, cue.end_us, &cue);
		if (painter_of(program, cue.index)->cue)
			painter_of(program, cue.index)
				->cue(program->states[cue.index], cue.start_us, paint);
	}
}

void program_draw(
	const struct program *program, struct image *canvas, int64_t origin_us, struct paint *paint)
{
	struct cue cue;

	if (!loop_cue(program_loop(program), origin_us, paint->now_us, &cue))
		return;
	painter_of(program, cue.index)
		->draw(program->states[cue.index], canvas, cue.start_us, paint);
	paint_changes_at(paint, cue.end_us);
	if (!paint->patient)
		cue_next(program, origin_us, cue, paint);
}
