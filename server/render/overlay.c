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
static struct program *prepare_item(const struct alert *alert, const struct scene *scene)
{
	json_t *document = json_pack("{s[o]}", "items", shape_write(&item_shape, alert->item));
	struct error err;
	struct resource *playlist =
		resource_create(KIND_PLAYLIST, alert->resource.name, document, &err);

	assert(playlist);

	struct program *program = program_create((const struct playlist *)playlist, scene);

	resource_release(playlist);
	json_decref(document);
	return program;
}

static bool still_suits(const struct overlay *old, struct rect area, const struct scene *scene)
{
	if (old->alert->playlist)
		return program_suits(old->program, scene);
	return program_playlist(old->program)->resource.references.count == 0 &&
		memcmp(&old->area, &area, sizeof area) == 0;
}

static struct overlay prepare(
	const struct alert *alert, struct scene scene, const struct overlay *old)
{
	struct overlay overlay = { alert, alert_area(alert, scene.width, scene.height), NULL };

	scene.height = overlay.area.height;
	if (old && still_suits(old, overlay.area, &scene))
		overlay.program = program_hold(old->program);
	else if (alert->item)
		overlay.program = prepare_item(alert, &scene);
	else
		overlay.program = program_create(
			show_find(scene.show, KIND_PLAYLIST, alert->playlist), &scene);
	return overlay;
}

void overlays_init(struct overlays *overlays, const char *wall, const struct scene *scene,
	const struct overlays *previous)
{
	struct turn turns[ALERTS_MAX];

	overlays->count = queue_turns(scene->show, wall, INT64_MIN, turns);
	overlays->at = xcalloc(overlays->count, sizeof *overlays->at);
	for (size_t i = 0; i < overlays->count; i++)
		overlays->at[i] =
			prepare(turns[i].alert, *scene, overlays_find(previous, turns[i].alert));
}

void overlays_finish(struct overlays *overlays)
{
	for (size_t i = 0; i < overlays->count; i++)
		program_release(overlays->at[i].program);
	free(overlays->at);
}

void overlay_draw(const struct overlay *overlay, const struct turn *turn, struct image *canvas,
	struct paint *paint)
{
	struct image view = image_view(canvas, overlay->area);

	/* Opaque, so that text is legible over any picture. */
	image_fill(&view, (struct rgb){ 0 });
	program_draw(overlay->program, &view, turn->start_us - turn->shown_us, paint);
}
