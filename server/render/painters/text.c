/*
 * Text goes through passage (lines of characters), shaper (glyphs in order) and layout (glyphs at
 * a size), which fit repeats until the size suits the canvas. Motion then places it in each frame.
 */
#include "server/render/painter.h"

#include <stdlib.h>

#include "proto/os/clock.h"
#include "server/items/markup.h"
#include "server/render/painters/lettering.h"
#include "server/render/painters/motion.h"
#include "server/values/variable.h"

/* How many readings of a text, as its variables expire in turn, its length allows for. */
#define MAX_READINGS 4

struct text {
	const struct item *item;
	char *inked;
	char *mentions; /* see variables_extract() */
	struct lettering *lettering;
	struct render_target target;
	struct fitted fixed; /* has no layout if variables can change the text */
	struct motion pass;  /* of the longest reading when it was prepared */
};

/* The caller holds the layout. Lowers *until_us to when a variable expires. */
static struct fitted reading_at(const struct text *text, struct fonts *drawing,
	const struct show *show, int64_t at_us, int64_t *until_us)
{
	if (text->fixed.layout)
		return (struct fitted){ layout_hold(text->fixed.layout), text->fixed.effect };

	int width = text->target.width, height = text->target.height;
	char *key = variables_expand(show, text->mentions, at_us, until_us);
	struct fitted fitted = lettering_recall(text->lettering, drawing, key, width, height);

	if (!fitted.layout) {
		char *words = variables_expand(show, text->inked, at_us, until_us);

		fitted = lettering_set(text->lettering, drawing, key, words, width, height);
		free(words);
	}
	free(key);
	return fitted;
}

static struct text_style style_of(const struct text *text, struct fitted fitted)
{
	return layout_style_within(
		fitted.layout, text->item->text.style, text->target.width, text->target.height);
}

static struct motion motion_of(const struct text *text, struct fitted fitted)
{
	struct text_style style = style_of(text, fitted);
	struct extent extent = layout_extent(fitted.layout);
	struct motion motion = motion_plan(extent.blank ? EFFECT_STILL : fitted.effect,
		text->item->text.speed, extent.width, extent.height, &text->target);

	motion_align(&motion, &style, text->target.width, text->target.height);
	return motion;
}

static struct motion longest_pass(const struct text *text, const struct show *show, int64_t from_us)
{
	struct motion longest = { 0 };

	for (int i = 0; i < MAX_READINGS && from_us != INT64_MAX; i++) {
		int64_t until_us = INT64_MAX;
		struct fitted fitted = reading_at(text, NULL, show, from_us, &until_us);
		struct motion motion = motion_of(text, fitted);

		if (motion.distance > longest.distance)
			longest = motion;
		layout_release(fitted.layout);
		from_us = until_us;
	}
	return longest;
}

/* Sets the readings that are about to be shown, so that the frame loop finds them ready. */
static void set_ahead(const struct text *text, const struct show *show)
{
	longest_pass(text, show, clock_calendar_us());
}

static void *prepare(const struct item *item, const struct render_target *target,
	int64_t *natural_us, struct error *err)
{
	const struct text_item *from = &item->text;
	struct text text = { .item = item, .target = *target };

	text.inked = from->markup ? markup_compile(from->text, from->style.color.rgb, err)
				  : xstrdup(from->text);
	if (!text.inked)
		return NULL;
	text.target.show = NULL;
	text.lettering = lettering_for_item(from, target);
	text.mentions = variables_extract(text.inked);
	if (!text.mentions[0])
		text.fixed = lettering_set(
			text.lettering, NULL, "", text.inked, target->width, target->height);
	text.pass = longest_pass(&text, target->show, 0);
	set_ahead(&text, target->show);
	*natural_us = motion_duration_us(&text.pass);
	return xmemdup(&text, sizeof text);
}

/*
 * A natural length follows the text. In a given length passes repeat, and a new distance would make
 * them jump, so it stays until the end of one pass would run into the start of the next.
 */
static bool suits(const void *state, const struct show *show)
{
	const struct text *text = state;

	if (text->fixed.layout)
		return true;

	struct motion pass = longest_pass(text, show, 0);

	set_ahead(text, show);
	if (text->item->duration_ms)
		return pass.distance - pass.entry <= text->pass.distance;
	return pass.distance == text->pass.distance;
}

static void list_mentions(const void *state, json_t *names)
{
	variables_list(((const struct text *)state)->mentions, names);
}

static void draw(const void *state, struct image *canvas, int64_t start_us, struct paint *paint)
{
	const struct text *text = state;
	struct fitted fitted =
		reading_at(text, paint->fonts, paint->show, paint->now_us, &paint->next_us);
	struct text_style style = style_of(text, fitted);
	struct motion motion = motion_of(text, fitted);

	if (motion.distance && text->pass.distance)
		motion.distance = text->pass.distance;
	/* Lines that scroll sideways enter together. */
	if (motion.dx)
		style.align = motion.dx < 0 ? ALIGN_START : ALIGN_END;

	struct pose pose = motion_pose(&motion, start_us, paint);

	if (style.background.text)
		image_fill(canvas, style.background.rgb);
	if (pose.visible)
		layout_draw(fitted.layout, canvas, pose.x, pose.y, &style);
	/* Text that has grown is still leaving from the pass before. */
	if (pose.repeats)
		layout_draw(fitted.layout, canvas, pose.x + motion.dx * motion.distance,
			pose.y + motion.dy * motion.distance, &style);
	layout_release(fitted.layout);
}

static void release(void *state)
{
	struct text *text = state;

	layout_release(text->fixed.layout);
	lettering_destroy(text->lettering);
	free(text->inked);
	free(text->mentions);
	free(text);
}

const struct painter text_painter = {
	.prepare = prepare,
	.suits = suits,
	.list_mentions = list_mentions,
	.draw = draw,
	.release = release,
};
