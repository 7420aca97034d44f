#include "server/frontends/keyboard/view.h"

#include "proto/base/text.h"
#include "server/render/compose.h"
#include "server/text/fit.h"

#define PILCROW 0xb6
/* On a large wall, a line is no taller than leaves room for this many ems. */
#define EMS_IN_VIEW 8

static const struct rgb red = { 255, 0, 0 }, green = { 0, 255, 0 };

static struct text_item item_for(const struct editor *editor, const char *text)
{
	struct text_item item = { .text = text, .effect = EFFECT_STILL, .style.color.rgb = red };
	int choice = editor->message.choices[DIAL_COLOR];

	if (editor->editing && choice >= 0)
		color_parse(dials[DIAL_COLOR].values[choice], &item.style.color.rgb);
	return item;
}

static void draw_notice(const struct editor *editor, struct fonts *fonts, struct image *canvas)
{
	struct text_item item = item_for(editor, editor->notice);
	struct layout *layout = fit_text(fonts, NULL, &item, canvas->width, canvas->height).layout;
	struct extent extent = layout_extent(layout);

	layout_draw(layout, canvas, MAX(canvas->width - extent.width, 0) / 2,
		(canvas->height - extent.height) / 2, &item.style);
	layout_release(layout);
}

/* Text starts at the side that it is read from, and moves once the cursor passes 3/4. */
static int text_x(struct extent extent, int cursor_x, int room)
{
	int spare = room - extent.width;

	if (spare >= 0)
		return extent.right_to_left ? spare : 0;
	return CLAMP(room * (extent.right_to_left ? 1 : 3) / 4 - cursor_x, spare, 0);
}

static void draw_text(
	const struct editor *editor, struct fonts *fonts, struct image *canvas, bool cursor_lit)
{
	struct wording shown = editor->message;
	char text[EDITOR_TEXT_SIZE];

	for (int i = 0; i < shown.length; i++)
		if (text_is_control((int32_t)shown.codes[i]))
			shown.codes[i] = PILCROW;

	struct text_item item = item_for(editor, wording_text(&shown, text));
	int line_px = MIN(canvas->height, MAX(canvas->width / EMS_IN_VIEW, PIXEL_EM));
	int bar = MAX(line_px / PIXEL_EM, 1), y = (canvas->height - line_px) / 2;

	item.style.size = line_px;

	struct layout *layout = fit_text(fonts, NULL, &item, canvas->width, canvas->height).layout;
	int cursor_x = layout_cursor_x(layout, editor->cursor);
	/* A bar's width is kept free at each end. The bar goes on the side that is read next. */
	struct extent extent = layout_extent(layout);
	int x = bar + text_x(extent, cursor_x, canvas->width - 2 * bar);
	struct rgb ink = item.style.color.rgb;

	layout_draw(layout, canvas, x, y, &item.style);
	if (cursor_lit)
		compose_fill(canvas,
			(struct rect){
				x + cursor_x - (extent.right_to_left ? bar : 0), y, bar, line_px },
			ink.g > ink.r ? red : green);
	layout_release(layout);
}

void view_draw(
	const struct editor *editor, struct fonts *fonts, struct image *canvas, int64_t now_ns)
{
	if (editor->notice[0])
		draw_notice(editor, fonts, canvas);
	else
		draw_text(editor, fonts, canvas, editor_cursor_lit(editor, now_ns));
}
