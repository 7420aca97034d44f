#include <stdlib.h>

#include "proto/base/text.h"
#include "server/render/compose.h"
#include "server/render/painter.h"

/* A stretch of one colour in one row, where it lies on the canvas. */
struct stroke {
	struct rect area;
	struct rgb color;
};

struct strokes {
	struct stroke *at;
	size_t count;
};

static void add_stroke(struct strokes *strokes, struct rect area, struct rgb color)
{
	/* Room doubles whenever the count reaches a power of two. */
	if ((strokes->count & (strokes->count - 1)) == 0)
		strokes->at =
			xrealloc(strokes->at, MAX(strokes->count * 2, 1), sizeof *strokes->at);
	strokes->at[strokes->count++] = (struct stroke){ area, color };
}

static void trace_row(
	struct strokes *strokes, const struct palette *palette, const char *row, struct rect pixel)
{
	int32_t previous = 0;

	for (; *row; pixel.x += pixel.width) {
		int32_t symbol = text_next(&row);
		const struct swatch *swatch = palette_find(palette, symbol);

		if (swatch && symbol == previous && strokes->count > 0)
			strokes->at[strokes->count - 1].area.width += pixel.width;
		else if (swatch)
			add_stroke(strokes, pixel, swatch->color.rgb);
		previous = symbol;
	}
}

static void *prepare(const struct item *item, const struct render_target *target,
	int64_t *natural_us, struct error *err)
{
	const struct bitmap_item *bitmap = &item->bitmap;
	int height = (int)bitmap->rows.count;
	int fitting = MIN(target->width / bitmap->width, target->height / height);
	int zoom = bitmap->zoom ? bitmap->zoom : MAX(fitting, 1);
	struct rect pixel = { (target->width - bitmap->width * zoom) / 2,
		(target->height - height * zoom) / 2, zoom, zoom };
	struct strokes *strokes = xcalloc(1, sizeof *strokes);

	for (int y = 0; y < height; y++, pixel.y += zoom)
		trace_row(strokes, &bitmap->palette, bitmap->rows.at[y], pixel);
	return strokes;
}

static void draw(const void *state, struct image *canvas, int64_t start_us, struct paint *paint)
{
	const struct strokes *strokes = state;

	for (size_t i = 0; i < strokes->count; i++)
		compose_fill(canvas, strokes->at[i].area, strokes->at[i].color);
}

static void release(void *state)
{
	free(((struct strokes *)state)->at);
	free(state);
}

const struct painter bitmap_painter = { .prepare = prepare, .draw = draw, .release = release };
