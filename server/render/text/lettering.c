#include "server/render/text/lettering.h"

#include <stdlib.h>

#include "server/render/text/fit.h"

struct lettering {
	struct fonts *fonts;
	struct text_style style;
};

struct lettering *lettering_create(const struct text_style *style, const struct scene *scene)
{
	return xmemdup(
		&(struct lettering){ scene->studio->fonts, *style }, sizeof(struct lettering));
}

void lettering_destroy(struct lettering *lettering)
{
	free(lettering);
}

void lettering_draw(struct lettering *lettering, const char *words, struct image *canvas)
{
	struct text_item item = { words, lettering->style, .effect = EFFECT_STILL };
	struct layout *layout =
		fit_text(lettering->fonts, &item, canvas->width, canvas->height).layout;
	struct extent extent = layout_extent(layout);

	if (item.style.background.text)
		image_fill(canvas, item.style.background.rgb);
	layout_draw(layout, canvas, (canvas->width - extent.width) / 2,
		(canvas->height - extent.height) / 2, item.style.align, item.style.color.rgb);
	layout_destroy(layout);
}
