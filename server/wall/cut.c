#include "server/wall/cut.h"

#include <string.h>

/* Board pixel (x, y) is at start + x * across + y * down in the upright picture. */
struct walk {
	uint8_t *start;
	ptrdiff_t across, down;
};

static bool is_sideways(const struct panel *panel)
{
	return panel->rotation % 180 != 0;
}

static struct walk walk_of(const struct image *upright, const struct panel *panel)
{
	int right = upright->width - 1, bottom = upright->height - 1;
	ptrdiff_t row = (ptrdiff_t)upright->stride;
	const struct walk turns[] = {
		{ image_at(upright, 0, 0), 3, row },
		{ image_at(upright, 0, bottom), -row, 3 },
		{ image_at(upright, right, bottom), -3, -row },
		{ image_at(upright, right, 0), row, -3 },
	};
	struct walk walk = turns[panel->rotation / 90];

	if (panel->flip_x) {
		walk.start += walk.across * (is_sideways(panel) ? bottom : right);
		walk.across = -walk.across;
	}
	if (panel->flip_y) {
		walk.start += walk.down * (is_sideways(panel) ? right : bottom);
		walk.down = -walk.down;
	}
	return walk;
}

static struct image *create_turned(const struct image *image, const struct panel *panel)
{
	return is_sideways(panel) ? image_create(image->height, image->width)
				  : image_create(image->width, image->height);
}

static struct image *turn(const struct image *upright, const struct panel *panel)
{
	if (!panel->rotation && !panel->flip_x && !panel->flip_y)
		return image_clone(upright);

	struct image *tile = create_turned(upright, panel);
	struct walk walk = walk_of(upright, panel);

	for (int y = 0; y < tile->height; y++)
		for (int x = 0; x < tile->width; x++)
			memcpy(image_at(tile, x, y), walk.start + (x * walk.across + y * walk.down),
				3);
	return tile;
}

struct image *cut_tile(const struct image *canvas, struct rect area, const struct panel *panel,
	int board_width, int board_height)
{
	struct image view = image_view(canvas, area);
	int width = MIN(area.width, is_sideways(panel) ? board_height : board_width);
	int height = MIN(area.height, is_sideways(panel) ? board_width : board_height);

	if (width == area.width && height == area.height)
		return turn(&view, panel);

	struct image *shrunk = image_create(width, height);

	image_scale(shrunk, &view);

	struct image *tile = turn(shrunk, panel);

	image_destroy(shrunk);
	return tile;
}

void cut_paste(struct image *canvas, const struct panel *panel, const struct image *board)
{
	struct image *upright = create_turned(board, panel);
	struct image place = image_view(canvas, panel->area);
	struct walk walk = walk_of(upright, panel);

	for (int y = 0; y < board->height; y++)
		for (int x = 0; x < board->width; x++)
			memcpy(walk.start + (x * walk.across + y * walk.down),
				image_at(board, x, y), 3);
	image_scale(&place, upright);
	image_destroy(upright);
}
