#include "server/schedule/agenda.h"

#include <stdlib.h>

struct pile {
	struct occurrence *at;
	size_t count, room;
};

struct sweep {
	struct pile coming;           /* in the order of their starts */
	struct pile content, dimmers; /* heaps of those that have started, the best on top */
	struct verdict span;          /* still growing */
	span_visitor *visit;
	void *context;
};

static bool append(const struct occurrence *occurrence, void *context)
{
	struct pile *pile = context;

	if (pile->count == pile->room) {
		pile->room = 2 * pile->room + 16;
		pile->at = xrealloc(pile->at, pile->room, sizeof *occurrence);
	}
	pile->at[pile->count++] = *occurrence;
	return true;
}

static void push(struct pile *heap, const struct occurrence *occurrence)
{
	size_t i = heap->count;

	append(occurrence, heap);
	for (; i > 0 && occurrence_beats(occurrence, &heap->at[(i - 1) / 2]); i = (i - 1) / 2)
		heap->at[i] = heap->at[(i - 1) / 2];
	heap->at[i] = *occurrence;
}

static void pop(struct pile *heap)
{
	struct occurrence last = heap->at[--heap->count];
	size_t i = 0;

	for (size_t child; (child = 2 * i + 1) < heap->count; i = child) {
		child += child + 1 < heap->count &&
			occurrence_beats(&heap->at[child + 1], &heap->at[child]);
		if (!occurrence_beats(&heap->at[child], &last))
			break;
		heap->at[i] = heap->at[child];
	}
	heap->at[i] = last;
}

/* The best that is still running, which shortens the step to its own end. */
static struct occurrence leader(struct pile *heap, struct verdict *step)
{
	while (heap->count && heap->at[0].end_us <= step->from_us)
		pop(heap);
	if (!heap->count)
		return (struct occurrence){ 0 };
	step->to_us = MIN(step->to_us, heap->at[0].end_us);
	return heap->at[0];
}

static bool extend(struct sweep *sweep, const struct verdict *step)
{
	struct verdict *span = &sweep->span;
	bool empty = span->from_us == span->to_us;

	if (!empty && span->content.schedule == step->content.schedule &&
		span->content.start_us == step->content.start_us &&
		verdict_brightness(span) == verdict_brightness(step)) {
		span->to_us = step->to_us;
		return true;
	}

	bool more = empty || sweep->visit(span, sweep->context);

	*span = *step;
	return more;
}

static int by_start(const void *a, const void *b)
{
	const struct occurrence *x = a, *y = b;

	return (x->start_us > y->start_us) - (x->start_us < y->start_us);
}

static bool sweep_range(
	struct sweep *sweep, const struct timetable *timetable, int64_t from_us, int64_t to_us)
{
	struct pile *coming = &sweep->coming;

	coming->count = sweep->content.count = sweep->dimmers.count = 0;
	timetable_each(timetable, from_us, to_us, append, coming);
	if (coming->count)
		qsort(coming->at, coming->count, sizeof *coming->at, by_start);

	for (size_t next = 0; from_us < to_us;) {
		for (; next < coming->count && coming->at[next].start_us <= from_us; next++)
			push(schedule_sets_content(coming->at[next].schedule) ? &sweep->content
									      : &sweep->dimmers,
				&coming->at[next]);

		struct verdict step = { .from_us = from_us,
			.to_us = next < coming->count ? coming->at[next].start_us : to_us };

		step.content = leader(&sweep->content, &step);
		step.dimmer = leader(&sweep->dimmers, &step);
		if (!extend(sweep, &step))
			return false;
		from_us = step.to_us;
	}
	return true;
}

bool agenda_each(const struct timetable *timetable, int64_t from_us, int64_t to_us,
	span_visitor *visit, void *context)
{
	struct sweep sweep = { .visit = visit, .context = context };
	bool more = true;

	/* A day at a time, which bounds the memory and lets a visitor stop early. */
	for (int64_t at_us = from_us; more && at_us < to_us; at_us += US_PER_DAY)
		more = sweep_range(&sweep, timetable, at_us, MIN(at_us + US_PER_DAY, to_us));
	free(sweep.coming.at);
	free(sweep.content.at);
	free(sweep.dimmers.at);
	return more && (from_us >= to_us || visit(&sweep.span, context));
}
