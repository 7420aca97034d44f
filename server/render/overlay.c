#include "server/render/overlay.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

const struct overlay *overlays_find(const struct overlays *overlays, const struct alert *alert)
{
	for (size_t i = 0; overlays && i < overlays->count; i++)
		if (overlays->at[i].alert == alert)
			return &overlays->at[i];
	return NULL;
}

/* An alert's own item plays as a playlist of one, which is in no show. */
static struct program *prepare_item(const struct alert *alert, const struct render_target *target)
{
	json_t *document = json_pack("{s[o]}", "items", shape_write(&item_shape, alert->item));
	struct error err;
	struct resource *playlist =
		resource_create(KIND_PLAYLIST, alert->resource.name, document, &err);

	assert(playlist);

	struct program *program = program_create((const struct playlist *)playlist, target);

	resource_release(playlist);
	json_decref(document);
	return program;
}

static bool still_suits(
	const struct overlay *old, struct rect area, const struct render_target *target)
{
	if (old->alert->playlist)
		return program_suits(old->program, target);
	return program_playlist(old->program)->resource.references.count == 0 &&
		memcmp(&old->area, &area, sizeof area) == 0;
}

static struct overlay prepare(
	const struct alert *alert, struct render_target target, const struct overlay *old)
{
	struct overlay overlay = { alert, alert_area(alert, target.width, target.height), NULL };

	target.height = overlay.area.height;
	if (old && still_suits(old, overlay.area, &target))
		overlay.program = program_hold(old->program);
	else if (alert->item)
		overlay.program = prepare_item(alert, &target);
	else
		overlay.program =
			program_create(show_find_playlist(target.show, alert->playlist), &target);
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

void overlay_draw(const struct overlay *overlay, const struct alert_span *span,
	struct image *canvas, struct paint *paint)
{
	struct image view = image_view(canvas, overlay->area);

	/* Opaque, so that text is legible over any picture. */
	image_fill(&view, (struct rgb){ 0 });
	program_draw(overlay->program, &view, span->start_us - span->shown_us, paint);
}
