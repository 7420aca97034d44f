#include "server/render/program.h"

#include <stdlib.h>

#include "server/render/failures.h"
#include "server/render/take.h"

struct program {
	atomic_int holders;
	LIST_OF(const struct resource *) sources; /* the playlist, and all that it draws on */
	int fps;
	uint64_t stamp; /* of the items that were being skipped */
	struct score *score;
};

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

static uint64_t stamp_of(const struct program *program, const struct scene *scene)
{
	uint64_t stamp = 0;

	for (size_t i = 0; i < program->sources.count; i++)
		stamp += failures_stamp(scene->studio->failures, program->sources.at[i]);
	return stamp;
}

struct program *program_create(const struct playlist *playlist, const struct scene *scene)
{
	struct program *program = xcalloc(1, sizeof *program);

	atomic_init(&program->holders, 1);
	program->fps = scene->fps;
	hold_sources(program, scene->show, &playlist->resource);
	program->stamp = stamp_of(program, scene);
	program->score = score_create(playlist, scene);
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
	score_destroy(program->score);
	for (size_t i = 0; i < program->sources.count; i++)
		resource_release(program->sources.at[i]);
	free(program->sources.at);
	free(program);
}

bool program_suits(const struct program *program, const struct scene *scene)
{
	for (size_t i = 0; i < program->sources.count; i++) {
		const struct resource *source = program->sources.at[i];

		if (show_find(scene->show, source->kind, source->name) != source)
			return false;
	}
	return program->score->width == scene->width && program->score->height == scene->height &&
		program->fps == scene->fps && program->stamp == stamp_of(program, scene) &&
		score_suits(program->score, scene->show);
}

const struct playlist *program_playlist(const struct program *program)
{
	return program->score->playlist;
}

struct loop program_loop(const struct program *program)
{
	return program->score->loop;
}

void program_draw(
	const struct program *program, struct image *canvas, int64_t origin_us, struct paint *paint)
{
	struct take take = take_outermost(program->score, origin_us);

	take_draw(&take, canvas, paint);
}

int64_t program_follow(const struct program *program, const struct program *old,
	int64_t old_origin_us, const struct playhead *head, int64_t now_us, struct pins *pins)
{
	struct take was = take_outermost(old->score, old_origin_us),
		    is = take_outermost(program->score, now_us);

	take_follow(&is, &was, head, now_us, pins);
	return is.origin_us;
}
