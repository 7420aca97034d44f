/*
 * Text goes through passage (lines of characters), shaper (glyphs in order) and layout (glyphs at
 * a size), which fit repeats until the size suits the canvas. Motion then places it in each frame.
 */
#include "server/render/painter.h"

#include <stdlib.h>

#include "server/render/text/fit.h"
#include "server/render/text/motion.h"

struct text {
	const struct text_item *item;
	struct layout *layout;
	struct motion motion;
	enum align align;
};

/* Lines that scroll sideways enter together. */
static enum align align_for(enum text_effect effect)
{
	if (effect == EFFECT_LEFT)
		return ALIGN_START;
	return effect == EFFECT_RIGHT ? ALIGN_END : ALIGN_CENTER;
}

static void *prepare(
	const struct item *item, const struct scene *scene, int64_t *natural_us, struct error *err)
{
	struct fitted fitted =
		fit_text(scene->studio->fonts, &item->text, scene->width, scene->height);
	struct extent extent = layout_extent(fitted.layout);
	enum text_effect effect = extent.blank ? EFFECT_STILL : fitted.effect;
	struct text text = {
		.item = &item->text,
		.layout = fitted.layout,
		.motion = motion_plan(effect, item->text.speed, extent.width, extent.height, scene),
		.align = align_for(effect),
	};

	*natural_us = motion_duration_us(&text.motion);
	return xmemdup(&text, sizeof text);
}

static void draw(const void *state, struct image *canvas, int64_t start_us, struct paint *paint)
{
	const struct text *text = state;
	const struct text_item *item = text->item;
	struct pose pose = motion_pose(&text->motion, start_us, paint);

	if (item->style.background.text)
		image_fill(canvas, item->style.background.rgb);
	if (pose.visible)
		layout_draw(text->layout, canvas, pose.x, pose.y, text->align, item->style.color.rgb);
}

static void release(void *state)
{
	struct text *text = state;

	layout_destroy(text->layout);
	free(text);
}

const struct painter text_painter = { .prepare = prepare, .draw = draw, .release = release };
