#include "server/render/overlay.h"

#include <stdlib.h>

const struct overlay *overlays_find(const struct overlays *overlays, const struct alert *alert)
{
	for (size_t i = 0; overlays && i < overlays->count; i++)
		if (overlays->at[i].alert == alert)
			return &overlays->at[i];
	return NULL;
}

static struct overlay prepare(
	const struct alert *alert, struct render_target target, const struct overlay *old)
{
	struct overlay overlay = { alert, alert_area(alert, target.width, target.height),
		.shift_us = old ? old->shift_us : 0 };
	const struct resource *owner = alert->item
		? &alert->resource
		: show_find(target.show, KIND_PLAYLIST, alert->playlist);

	target.height = overlay.area.height;
	overlay.program = old && program_suits(old->program, &target)
		? program_hold(old->program)
		: program_create(owner, &target);
	return overlay;
}

void overlays_init(struct overlays *overlays, const char *wall, const struct render_target *target,
	const struct overlays *previous)
{
	struct alert_span spans[ALERTS_MAX];

	overlays->count = queue_spans(target->show, wall, INT64_MIN, spans);
	overlays->at = xcalloc(overlays->count, sizeof *overlays->at);
	for (size_t i = 0; i < overlays->count; i++)
		overlays->at[i] =
			prepare(spans[i].alert, *target, overlays_find(previous, spans[i].alert));
}

void overlays_finish(struct overlays *overlays)
{
	for (size_t i = 0; i < overlays->count; i++)
		program_release(overlays->at[i].program);
	free(overlays->at);
}

int64_t overlay_origin_us(const struct overlay *overlay, const struct alert_span *span)
{
	return span->start_us - span->shown_us + overlay->shift_us;
}

void overlays_follow(const struct overlays *overlays, const struct overlays *old,
	const struct alert_span *span, int64_t now_us)
{
	struct overlay *is = (struct overlay *)overlays_find(overlays, span->alert);
	const struct overlay *was = overlays_find(old, span->alert);
	struct pins unused = { 0 };

	if (!is || !was || is->program == was->program ||
		!loop_length_us(program_loop(is->program)) ||
		!loop_length_us(program_loop(was->program)))
		return;

	int64_t origin_us = overlay_origin_us(was, span);

	is->shift_us +=
		program_follow(is->program, was->program, origin_us, NULL, now_us, &unused) -
		origin_us;
	free(unused.at);
}

void overlay_draw(const struct overlay *overlay, const struct alert_span *span,
	struct image *canvas, struct paint *paint)
{
	struct image view = image_view(canvas, overlay->area);

	/* Opaque, so that text is legible over any picture. */
	image_fill(&view, (struct rgb){ 0 });
	program_draw(overlay->program, &view, overlay_origin_us(overlay, span), paint);
}
