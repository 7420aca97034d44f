#include "server/render/program.h"

#include <stdlib.h>

#include "proto/base/ref.h"
#include "server/render/failures.h"
#include "server/render/playback.h"

struct program {
	struct ref ref;
	LIST_OF(const struct resource *) used; /* the owner, and all that it draws on */
	int fps;
	uint64_t stamp; /* of the items that were being skipped */
	struct sequence *sequence;
};

static void hold_used(
	struct program *program, const struct show *show, const struct resource *resource)
{
	for (size_t i = 0; i < program->used.count; i++)
		if (program->used.at[i] == resource)
			return;
	program->used.at = xrealloc(program->used.at, program->used.count + 1, sizeof resource);
	program->used.at[program->used.count++] = resource_hold(resource);

	for (size_t i = 0; i < resource->references.count; i++) {
		const struct reference *reference = &resource->references.at[i];
		const struct resource *next = show_find(show, reference->kind, reference->name);

		if (next && next->kind != KIND_WALL) /* an alert names its wall too */
			hold_used(program, show, next);
	}
}

static uint64_t stamp_of(const struct program *program, const struct render_target *target)
{
	uint64_t stamp = 0;

	for (size_t i = 0; i < program->used.count; i++)
		stamp += failures_stamp(target->render->failures, program->used.at[i]);
	return stamp;
}

struct program *program_create(const struct resource *owner, const struct render_target *target)
{
	struct program *program = xcalloc(1, sizeof *program);

	program->fps = target->fps;
	hold_used(program, target->show, owner);
	program->stamp = stamp_of(program, target);
	program->sequence = sequence_create(owner, target);
	return program;
}

struct program *program_hold(struct program *program)
{
	ref_hold(&program->ref);
	return program;
}

void program_release(struct program *program)
{
	if (!program || !ref_release(&program->ref))
		return;
	sequence_destroy(program->sequence);
	for (size_t i = 0; i < program->used.count; i++)
		resource_release(program->used.at[i]);
	free(program->used.at);
	free(program);
}

bool program_is_current(const struct program *program, const struct render_target *target)
{
	for (size_t i = 0; i < program->used.count; i++) {
		const struct resource *resource = program->used.at[i];

		if (show_find(target->show, resource->kind, resource->name) != resource)
			return false;
	}
	return program->stamp == stamp_of(program, target);
}

bool program_suits(const struct program *program, const struct render_target *target)
{
	return program->sequence->width == target->width &&
		program->sequence->height == target->height && program->fps == target->fps &&
		program_is_current(program, target) &&
		sequence_suits(program->sequence, target->show);
}

void program_list_mentions(const struct program *program, json_t *names)
{
	sequence_list_mentions(program->sequence, names);
}

const struct resource *program_owner(const struct program *program)
{
	return program->sequence->owner;
}

struct loop program_loop(const struct program *program)
{
	return program->sequence->loop;
}

void program_draw(
	const struct program *program, struct image *canvas, int64_t origin_us, struct paint *paint)
{
	struct playback playback = playback_outermost(program->sequence, origin_us);

	playback_draw(&playback, canvas, paint);
}

int64_t program_follow(const struct program *program, const struct program *old,
	int64_t old_origin_us, const struct playhead *head, int64_t now_us, struct pins *pins)
{
	struct playback was = playback_outermost(old->sequence, old_origin_us),
			is = playback_outermost(program->sequence, now_us);

	playback_follow(&is, &was, head, now_us, pins);
	return is.origin_us;
}
