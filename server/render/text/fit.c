#include "server/render/text/fit.h"

#define MIN_LINE 4
#define MAX_LINE 4096
/* The lowest lines that are easy to read. Below 16 rows, Thai and Persian lose their marks. */
#define LEGIBLE_SIMPLE 8
#define LEGIBLE_OTHER PIXEL_EM
/* Up to this height, outlines are no larger than pixel glyphs, and are less clear. */
#define PIXEL_MAX_LINE 19
/* A canvas up to this height is a sign, where every LED shows. */
#define SIGN_MAX_ROWS 32

struct job {
	struct fonts *fonts;
	const struct passage *passage;
	int width, height;
	int legible_px;
	bool exact; /* the size was asked for, so a pixel font must not round it far down */
};

static enum font_kind kind_for(const struct job *job, int line_px)
{
	bool sign = job->height <= SIGN_MAX_ROWS && (!job->exact || line_px % PIXEL_EM == 0);
	/* Text that only shrank to fit the width stays in outlines, which are narrower. */
	bool cramped = line_px <= PIXEL_MAX_LINE &&
		(job->exact || job->height / job->passage->line_count == line_px);

	return line_px >= PIXEL_EM && (sign || cramped) ? FONT_PIXEL : FONT_SMOOTH;
}

static struct layout *set(const struct job *job, int line_px)
{
	enum font_kind kind = kind_for(job, line_px);
	struct layout *layout = layout_create(job->fonts, job->passage, kind, line_px);

	if (kind == FONT_SMOOTH ||
		layout_extent(layout).height <= line_px * job->passage->line_count)
		return layout;
	/* Pixel glyphs cannot shrink to make room for a tall stack of marks. */
	layout_destroy(layout);
	return layout_create(job->fonts, job->passage, FONT_SMOOTH, line_px);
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
		layout_destroy(layout);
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

/* Text that is too wide at any legible size is cut off instead. */
static struct layout *set_narrow(const struct job *job, int line_px)
{
	struct layout *layout = set_within(job, line_px, job->legible_px);

	return layout ? layout : set(job, MIN(line_px, PIXEL_EM));
}

static enum text_effect effect_for(const struct job *job, const struct layout *layout)
{
	struct extent extent = layout_extent(layout);

	if (extent.height > job->height && job->passage->line_count > 1)
		return EFFECT_UP;
	if (extent.width > job->width)
		return extent.right_to_left ? EFFECT_RIGHT : EFFECT_LEFT;
	return EFFECT_STILL;
}

static struct layout *set_to_fit(const struct job *job, enum text_effect effect)
{
	int alone_px = CLAMP(job->height, MIN_LINE, MAX_LINE);
	int shared_px = CLAMP(job->height / job->passage->line_count, MIN_LINE, MAX_LINE);
	struct layout *layout = NULL;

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
		/* A sign gives up its zoom if that lets the text stand still. */
		if (kind_for(job, shared_px) == FONT_PIXEL)
			layout = set_within(job, shared_px, PIXEL_EM);
		break;
	case EFFECT_LEFT:
	case EFFECT_RIGHT:
		break;
	}
	return layout ? layout : set(job, shared_px);
}

struct fitted fit_text(struct fonts *fonts, const struct text_item *item, int width, int height)
{
	struct passage *passage = passage_create(item->text);
	struct job job = {
		.fonts = fonts,
		.passage = passage,
		.width = width,
		.height = height,
		.legible_px = passage->simple ? LEGIBLE_SIMPLE : LEGIBLE_OTHER,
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
