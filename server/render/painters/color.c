#include <stdlib.h>

#include "server/render/painter.h"

static void *prepare(const struct item *item, const struct render_target *target,
	int64_t *natural_us, struct error *err)
{
	return xmemdup(&item->color.rgb, sizeof(struct rgb));
}

static void draw(const void *state, struct image *canvas, int64_t start_us, struct paint *paint)
{
	image_fill(canvas, *(const struct rgb *)state);
}

const struct painter color_painter = { .prepare = prepare, .draw = draw, .release = free };
