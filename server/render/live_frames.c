#include "server/render/live_frames.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

const struct live_frame *live_frame_create(
	const struct input *input, struct image *picture, const struct in6_addr *sender)
{
	struct live_frame *live_frame = xcalloc(1, sizeof *live_frame);

	live_frame->input = (const struct input *)resource_hold(&input->resource);
	live_frame->picture = picture;
	live_frame->sender = *sender;
	return live_frame;
}

void live_frame_release(const struct live_frame *held)
{
	struct live_frame *live_frame = (struct live_frame *)held;

	if (!live_frame || !ref_release(&live_frame->ref))
		return;
	resource_release(&live_frame->input->resource);
	image_destroy(live_frame->picture);
	free(live_frame);
}

struct rect live_frame_area(const struct live_frame *live_frame, const struct wall *wall)
{
	struct rect area = live_frame->input->area;

	area.width = CLAMP(wall->width - area.x, 0, live_frame->picture->width);
	area.height = CLAMP(wall->height - area.y, 0, live_frame->picture->height);
	return area;
}

static void insert(struct live_frames *live_frames, const struct live_frame *live_frame)
{
	size_t i = live_frames->count++;

	assert(i < ARRAY_LEN(live_frames->at));
	for (; i > 0 && live_frames->at[i - 1]->input->priority > live_frame->input->priority; i--)
		live_frames->at[i] = live_frames->at[i - 1];
	live_frames->at[i] = live_frame;
}

const struct live_frame *live_frames_swap(struct live_frames *live_frames,
	const struct input *input, const struct live_frame *live_frame)
{
	for (size_t i = 0; i < live_frames->count; i++) {
		const struct live_frame *old = live_frames->at[i];

		if (old->input != input)
			continue;
		live_frames->at[i] = live_frame;
		if (!live_frame)
			memmove(live_frames->at + i, live_frames->at + i + 1,
				(--live_frames->count - i) * sizeof live_frame);
		return old;
	}
	if (live_frame)
		insert(live_frames, live_frame);
	return NULL;
}

bool live_frames_select(
	struct live_frames *some, const struct live_frames *all, const struct wall *wall)
{
	struct live_frames now = { 0 };
	bool changed = false;

	for (size_t i = 0; i < all->count; i++) {
		const struct live_frame *live_frame = all->at[i];
		struct rect area = live_frame_area(live_frame, wall);

		if (strcmp(live_frame->input->wall, wall->resource.name) != 0 || !area.width ||
			!area.height)
			continue;
		ref_hold(&live_frame->ref);
		changed |= now.count >= some->count || some->at[now.count] != live_frame;
		now.at[now.count++] = live_frame;
	}
	changed |= now.count != some->count;
	live_frames_clear(some);
	*some = now;
	return changed;
}

void live_frames_clear(struct live_frames *live_frames)
{
	while (live_frames->count > 0)
		live_frame_release(live_frames->at[--live_frames->count]);
}

struct live_frames *live_frames_clone(const struct live_frames *live_frames)
{
	for (size_t i = 0; i < live_frames->count; i++)
		ref_hold(&live_frames->at[i]->ref);
	return xmemdup(live_frames, sizeof *live_frames);
}

void live_frames_destroy(struct live_frames *live_frames)
{
	if (live_frames)
		live_frames_clear(live_frames);
	free(live_frames);
}

static bool is_bare(const struct rect *areas, size_t count, int x, int y)
{
	for (const struct rect *area = areas; area < areas + count; area++)
		if (x >= area->x && x < area->x + area->width && y >= area->y &&
			y < area->y + area->height)
			return false;
	return true;
}

/* Any gap has a top left corner, where a right edge meets a bottom one or the wall's own. */
bool live_frames_cover(const struct live_frames *live_frames, const struct wall *wall)
{
	struct rect areas[ARRAY_LEN(live_frames->at) + 1] = { 0 };
	size_t count = live_frames->count + 1;

	for (size_t i = 1; i < count; i++)
		areas[i] = live_frame_area(live_frames->at[i - 1], wall);
	for (const struct rect *left = areas; left < areas + count; left++) {
		for (const struct rect *above = areas; above < areas + count; above++) {
			int x = left->x + left->width, y = above->y + above->height;

			if (x < wall->width && y < wall->height && is_bare(areas, count, x, y))
				return false;
		}
	}
	return true;
}

void live_frames_draw(
	const struct live_frames *live_frames, const struct wall *wall, struct image *canvas)
{
	for (size_t i = 0; i < live_frames->count; i++) {
		struct rect area = live_frame_area(live_frames->at[i], wall);
		struct image to = image_view(canvas, area);
		struct image from = image_view(live_frames->at[i]->picture,
			(struct rect){ 0, 0, area.width, area.height });

		image_scale(&to, &from);
	}
}
