#include "server/text/fit.h"

#define MIN_LINE 4
#define MAX_LINE 4096
/* The lowest lines that are easy to read. Below 16 rows, Thai and Persian lose their marks. */
#define LEGIBLE_SIMPLE 8
#define LEGIBLE_OTHER PIXEL_EM
/* Up to this height, outlines are no larger than pixel glyphs, and are less clear. */
#define PIXEL_MAX_LINE 19
/* A canvas up to this height is a sign, where every LED shows. */
#define SIGN_MAX_ROWS 32
#define SMALL_FONT_ROWS 7
/* Below this, outlines need shades to keep their letters apart. */
#define ONE_BIT_MIN_LINE 10
#define COLOR_MIN_LINE 24
/* An outline is a pixel thick for each of these rows in a line. */
#define ROWS_PER_OUTLINE 32
/* Text shrinks by up to this factor if that lets it stand still. */
#define STANDING_SHRINK 4
/* Wrapped text that rolls has about this many ems to a line. */
#define ROLLING_EMS 8

struct job {
	struct fonts *fonts;
	struct face *chosen;
	const struct passage *passage;
	int width, height;
	int legible_px;
	bool outlined, wrap;
	bool exact; /* the size was asked for, so a pixel font must not round it far down */
};

static bool suits_grid(const struct job *job, int line_px)
{
	bool sign = job->height <= SIGN_MAX_ROWS && (!job->exact || line_px % PIXEL_EM == 0);
	/* Text that only shrank to fit the width stays in outlines, which are narrower. */
	bool cramped = line_px <= PIXEL_MAX_LINE &&
		(job->exact || job->wrap || job->height / job->passage->line_count == line_px);
	bool bitmaps = job->chosen && job->chosen->kind == FACE_BITMAP;

	return line_px >= PIXEL_EM && (sign || cramped || bitmaps);
}

static struct text_params text_params_for(const struct job *job, int line_px)
{
	bool small = line_px < PIXEL_EM && line_px >= SMALL_FONT_ROWS;
	struct text_params params = {
		.repertoire = { job->fonts, job->chosen, suits_grid(job, line_px),
			line_px >= COLOR_MIN_LINE },
		.line_px = line_px,
		.margin_px = job->outlined ? MAX(line_px / ROWS_PER_OUTLINE, 1) : 0,
		.wrap_px = job->wrap ? job->width : 0,
	};

	params.one_bit = params.repertoire.grid ||
		(small && job->passage->simple && line_px >= ONE_BIT_MIN_LINE);
	if (!job->chosen && small && job->passage->ascii)
		params.repertoire.chosen = fonts_builtin(job->fonts, BUILTIN_5X7);
	return params;
}

static struct layout *set(const struct job *job, int line_px)
{
	struct text_params params = text_params_for(job, line_px);
	struct layout *layout = layout_create(job->passage, &params);
	struct extent extent = layout_extent(layout);

	if (!params.repertoire.grid || extent.height <= line_px * extent.lines)
		return layout;
	/* Pixel glyphs cannot shrink to make room for a tall stack of marks. */
	layout_release(layout);
	params.repertoire.grid = params.one_bit = false;
	return layout_create(job->passage, &params);
}

/* The largest setting, from line_px down to least_px, that fits the width; or NULL. */
static struct layout *set_within(const struct job *job, int line_px, int least_px)
{
	for (;;) {
		struct layout *layout = set(job, line_px);
		int width = layout_extent(layout).width;
		int next_px = (int64_t)line_px * job->width / MAX(width, 1);

		if (width <= job->width)
			return layout;
		layout_release(layout);
		if (line_px <= least_px)
			return NULL;
		/* Width follows size only within one kind of font, so stop at each change. */
		if (line_px > PIXEL_EM)
			next_px = MAX(next_px, PIXEL_EM);
		else if (line_px == PIXEL_EM)
			next_px = PIXEL_EM - 1;
		line_px = MAX(next_px, least_px);
	}
}

/* Outlines are narrower than pixel glyphs, and all of a text is better than a clear part of it. */
static struct layout *set_condensed(const struct job *job, int line_px)
{
	int least_px = MIN(line_px, job->legible_px);

	for (line_px = MIN(line_px, PIXEL_EM); line_px >= least_px; line_px--) {
		struct text_params params = text_params_for(job, line_px);

		params.repertoire.chosen = job->chosen;
		params.repertoire.grid = false;

		struct layout *layout = layout_create(job->passage, &params);

		if (layout_extent(layout).width <= job->width)
			return layout;
		layout_release(layout);
	}
	return NULL;
}

/* Text that is too wide at any legible size is cut off instead. */
static struct layout *set_narrow(const struct job *job, int line_px)
{
	struct layout *layout = set_within(job, line_px, job->legible_px);

	if (!layout)
		layout = set_condensed(job, line_px);
	return layout ? layout : set(job, MIN(line_px, PIXEL_EM));
}

/* The fewest and largest lines that hold the text with its words whole; or NULL. */
static struct layout *set_wrapped(const struct job *job)
{
	for (int lines = job->passage->line_count;; lines += 1 + lines / 8) {
		int line_px = MIN(job->height / lines, MAX_LINE);
		/* No script averages less than a sixteenth of a line to a character. */
		int64_t least_area = (int64_t)job->passage->length * line_px * line_px / 16;

		if (line_px < MIN(job->legible_px, job->height))
			return NULL;
		if (least_area > (int64_t)job->width * job->height)
			continue;

		struct layout *layout = set(job, MAX(line_px, MIN_LINE));
		struct extent extent = layout_extent(layout);

		if (extent.height <= job->height && extent.width <= job->width && !extent.split)
			return layout;
		layout_release(layout);
	}
}

static struct layout *wrap_to_fit(const struct job *job, enum text_effect effect)
{
	struct layout *layout =
		effect == EFFECT_UP || effect == EFFECT_DOWN ? NULL : set_wrapped(job);
	int line_px = effect == EFFECT_STILL || effect == EFFECT_BLINK
		? job->legible_px
		: MAX(job->width / ROLLING_EMS, PIXEL_EM);

	return layout ? layout : set(job, MAX(MIN(line_px, job->height), MIN_LINE));
}

static enum text_effect effect_for(const struct job *job, const struct layout *layout)
{
	struct extent extent = layout_extent(layout);

	if (extent.height > job->height && extent.lines > 1)
		return EFFECT_UP;
	if (extent.width > job->width && !job->wrap)
		return extent.right_to_left ? EFFECT_RIGHT : EFFECT_LEFT;
	return EFFECT_STILL;
}

static struct layout *set_to_fit(const struct job *job, enum text_effect effect)
{
	int alone_px = CLAMP(job->height, MIN_LINE, MAX_LINE);
	int shared_px = CLAMP(job->height / job->passage->line_count, MIN_LINE, MAX_LINE);
	struct layout *layout = NULL;

	if (job->wrap)
		return wrap_to_fit(job, effect);
	switch (effect) {
	case EFFECT_STILL:
	case EFFECT_BLINK:
		return set_narrow(job, shared_px);
	case EFFECT_UP:
	case EFFECT_DOWN:
		return set_narrow(job, alone_px);
	case EFFECT_AUTO:
		if (job->passage->line_count > 1 && shared_px < job->legible_px)
			return set_narrow(job, alone_px);
		if (shared_px >= PIXEL_EM)
			layout = set_within(
				job, shared_px, MAX(shared_px / STANDING_SHRINK, PIXEL_EM));
		break;
	case EFFECT_LEFT:
	case EFFECT_RIGHT:
		break;
	}
	return layout ? layout : set(job, shared_px);
}

struct fitted fit_text(struct fonts *fonts, struct face *chosen, const struct text_item *item,
	int width, int height)
{
	struct passage *passage = passage_create(item->text, item->style.color.rgb);
	struct job job = {
		.fonts = fonts,
		.chosen = chosen,
		.passage = passage,
		.width = width,
		.height = height,
		.legible_px = passage->simple ? LEGIBLE_SIMPLE : LEGIBLE_OTHER,
		.outlined = item->style.outline.text != NULL,
		.wrap = item->wrap && item->effect != EFFECT_LEFT && item->effect != EFFECT_RIGHT,
		.exact = item->style.size > 0,
	};
	struct fitted fitted = {
		.layout = job.exact ? set(&job, item->style.size) : set_to_fit(&job, item->effect),
		.effect = item->effect,
	};

	if (fitted.effect == EFFECT_AUTO)
		fitted.effect = effect_for(&job, fitted.layout);
	passage_destroy(passage);
	return fitted;
}
