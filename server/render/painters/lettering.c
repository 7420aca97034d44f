#include "server/render/painters/lettering.h"

#include <stdlib.h>
#include <string.h>

#include "proto/base/log.h"

/* Enough for previews, and for each reading that the text painter sets ahead. */
#define SHARED_COUNT 10
/* The words on the wall, and those that a transition is leaving. */
#define DRAWN_COUNT 2

struct memo {
	char *key;
	int width, height;
	struct fitted fitted;
};

struct lettering {
	struct fonts *fonts;
	struct face *chosen;
	struct text_item item;

	/* In both, the last used comes first. */
	struct memo drawn[DRAWN_COUNT]; /* the drawing thread's */
	pthread_mutex_t lock;           /* over the next; never held while text is being set */
	struct memo shared[SHARED_COUNT];
};

struct lettering *lettering_for_item(
	const struct text_item *item, const struct render_target *target)
{
	struct lettering *lettering = xcalloc(1, sizeof *lettering);
	const char *font = item->style.font;
	struct error err;

	lettering->fonts = target->render->fonts;
	lettering->item = *item;
	pthread_mutex_init(&lettering->lock, NULL);
	if (font)
		lettering->chosen = fonts_hold(lettering->fonts, font, target->show,
			target->render->files_directory, &err);
	if (font && !lettering->chosen)
		log_warn("Drawing text without its font \"%s\": %s", font, err.message);
	return lettering;
}

struct lettering *lettering_create(
	const struct text_style *style, const struct render_target *target)
{
	return lettering_for_item(
		&(struct text_item){ .style = *style, .effect = EFFECT_STILL }, target);
}

static void forget(struct memo memo)
{
	free(memo.key);
	layout_release(memo.fitted.layout);
}

void lettering_destroy(struct lettering *lettering)
{
	if (!lettering)
		return;
	for (size_t i = 0; i < SHARED_COUNT; i++)
		forget(lettering->shared[i]);
	for (size_t i = 0; i < DRAWN_COUNT; i++)
		forget(lettering->drawn[i]);
	if (lettering->chosen)
		fonts_release(lettering->fonts, lettering->chosen);
	pthread_mutex_destroy(&lettering->lock);
	free(lettering);
}

/* Puts a memo first, in the place of the one at `index`, which it returns. */
static struct memo promote(struct memo *memos, struct memo memo, size_t index)
{
	struct memo displaced = memos[index];

	memmove(memos + 1, memos, index * sizeof memo);
	memos[0] = memo;
	layout_hold(memo.fitted.layout);
	return displaced;
}

static struct fitted recall(
	struct memo *memos, size_t count, const char *key, int width, int height)
{
	for (size_t i = 0; i < count && memos[i].key; i++)
		if (memos[i].width == width && memos[i].height == height &&
			strcmp(memos[i].key, key) == 0)
			return promote(memos, memos[i], i).fitted;
	return (struct fitted){ 0 };
}

/* Takes the caller's hold on the layout, and gives it a new one. */
static void remember(struct lettering *lettering, bool drawing, struct memo memo)
{
	if (drawing) {
		forget(promote(lettering->drawn, memo, DRAWN_COUNT - 1));
		return;
	}
	pthread_mutex_lock(&lettering->lock);

	struct memo oldest = promote(lettering->shared, memo, SHARED_COUNT - 1);

	pthread_mutex_unlock(&lettering->lock);
	forget(oldest);
}

struct fitted lettering_recall(
	struct lettering *lettering, struct fonts *drawing, const char *key, int width, int height)
{
	struct fitted fitted =
		recall(lettering->drawn, drawing ? DRAWN_COUNT : 0, key, width, height);

	/* A drawing thread would sooner set the words again than wait for another thread. */
	if (fitted.layout ||
		(drawing ? pthread_mutex_trylock : pthread_mutex_lock)(&lettering->lock) != 0)
		return fitted;
	fitted = recall(lettering->shared, SHARED_COUNT, key, width, height);
	pthread_mutex_unlock(&lettering->lock);
	if (drawing && fitted.layout)
		remember(lettering, true, (struct memo){ xstrdup(key), width, height, fitted });
	return fitted;
}

struct fitted lettering_set(struct lettering *lettering, struct fonts *drawing, const char *key,
	const char *words, int width, int height)
{
	struct text_item item = lettering->item;

	item.text = words;

	struct fitted fitted = drawing
		? fit_text(drawing, fonts_twin(drawing, lettering->chosen), &item, width, height)
		: fit_text(lettering->fonts, lettering->chosen, &item, width, height);

	remember(lettering, drawing != NULL, (struct memo){ xstrdup(key), width, height, fitted });
	return fitted;
}

void lettering_draw(
	struct lettering *lettering, struct fonts *drawing, const char *words, struct image *canvas)
{
	struct layout *layout =
		lettering_recall(lettering, drawing, words, canvas->width, canvas->height).layout;

	if (!layout)
		layout = lettering_set(
			lettering, drawing, words, words, canvas->width, canvas->height)
				 .layout;

	struct extent extent = layout_extent(layout);
	struct text_style style =
		layout_style_within(layout, lettering->item.style, canvas->width, canvas->height);

	if (style.background.text)
		image_fill(canvas, style.background.rgb);
	layout_draw(layout, canvas, align_offset(style.align, canvas->width - extent.width),
		align_offset(style.valign, canvas->height - extent.height), &style);
	layout_release(layout);
}
