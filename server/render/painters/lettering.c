#include "server/render/painters/lettering.h"

#include <stdlib.h>
#include <string.h>

#include "proto/base/log.h"

/* Enough for what the wall shows, and for each reading that the text painter sets ahead. */
#define MEMO_COUNT 10

struct memo {
	char *key;
	int width, height;
	struct fitted fitted;
};

struct lettering {
	struct fonts *fonts;
	struct face *chosen;
	struct text_item item;

	pthread_mutex_t lock;          /* never held while text is being set */
	struct memo memos[MEMO_COUNT]; /* the last used first */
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
	for (size_t i = 0; i < MEMO_COUNT; i++)
		forget(lettering->memos[i]);
	if (lettering->chosen)
		fonts_release(lettering->fonts, lettering->chosen);
	pthread_mutex_destroy(&lettering->lock);
	free(lettering);
}

/* Puts a memo first, in the place of the one at `index`, which it returns. */
static struct memo promote(struct lettering *lettering, struct memo memo, size_t index)
{
	struct memo displaced = lettering->memos[index];

	memmove(lettering->memos + 1, lettering->memos, index * sizeof memo);
	lettering->memos[0] = memo;
	layout_hold(memo.fitted.layout);
	return displaced;
}

struct fitted lettering_recall(struct lettering *lettering, const char *key, int width, int height)
{
	struct fitted fitted = { 0 };

	pthread_mutex_lock(&lettering->lock);
	for (size_t i = 0; i < MEMO_COUNT && !fitted.layout; i++) {
		struct memo memo = lettering->memos[i];

		if (memo.key && memo.width == width && memo.height == height &&
			strcmp(memo.key, key) == 0)
			fitted = promote(lettering, memo, i).fitted;
	}
	pthread_mutex_unlock(&lettering->lock);
	return fitted;
}

struct fitted lettering_set(
	struct lettering *lettering, const char *key, const char *words, int width, int height)
{
	struct text_item item = lettering->item;

	item.text = words;

	struct fitted fitted = fit_text(lettering->fonts, lettering->chosen, &item, width, height);

	pthread_mutex_lock(&lettering->lock);

	struct memo oldest = promote(
		lettering, (struct memo){ xstrdup(key), width, height, fitted }, MEMO_COUNT - 1);

	pthread_mutex_unlock(&lettering->lock);
	forget(oldest);
	return fitted;
}

void lettering_draw(struct lettering *lettering, const char *words, struct image *canvas)
{
	struct layout *layout =
		lettering_recall(lettering, words, canvas->width, canvas->height).layout;

	if (!layout)
		layout = lettering_set(lettering, words, words, canvas->width, canvas->height)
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
