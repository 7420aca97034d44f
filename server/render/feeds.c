#include "server/render/feeds.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

const struct feed *feed_create(
	const struct input *input, struct image *picture, const struct in6_addr *sender)
{
	struct feed *feed = xcalloc(1, sizeof *feed);

	feed->input = (const struct input *)resource_hold(&input->resource);
	feed->picture = picture;
	feed->sender = *sender;
	atomic_init(&feed->holders, 1);
	return feed;
}

void feed_release(const struct feed *held)
{
	struct feed *feed = (struct feed *)held;

	if (!feed || atomic_fetch_sub(&feed->holders, 1) > 1)
		return;
	resource_release(&feed->input->resource);
	image_destroy(feed->picture);
	free(feed);
}

struct rect feed_area(const struct feed *feed, const struct wall *wall)
{
	struct rect area = feed->input->area;

	area.width = CLAMP(wall->width - area.x, 0, feed->picture->width);
	area.height = CLAMP(wall->height - area.y, 0, feed->picture->height);
	return area;
}

static void insert(struct feeds *feeds, const struct feed *feed)
{
	size_t i = feeds->count++;

	assert(i < ARRAY_LEN(feeds->at));
	for (; i > 0 && feeds->at[i - 1]->input->priority > feed->input->priority; i--)
		feeds->at[i] = feeds->at[i - 1];
	feeds->at[i] = feed;
}

const struct feed *feeds_swap(
	struct feeds *feeds, const struct input *input, const struct feed *feed)
{
	for (size_t i = 0; i < feeds->count; i++) {
		const struct feed *old = feeds->at[i];

		if (old->input != input)
			continue;
		feeds->at[i] = feed;
		if (!feed)
			memmove(feeds->at + i, feeds->at + i + 1,
				(--feeds->count - i) * sizeof feed);
		return old;
	}
	if (feed)
		insert(feeds, feed);
	return NULL;
}

bool feeds_select(struct feeds *some, const struct feeds *all, const struct wall *wall)
{
	struct feeds now = { 0 };
	bool changed = false;

	for (size_t i = 0; i < all->count; i++) {
		const struct feed *feed = all->at[i];
		struct rect area = feed_area(feed, wall);

		if (strcmp(feed->input->wall, wall->resource.name) != 0 || !area.width ||
			!area.height)
			continue;
		atomic_fetch_add(&((struct feed *)feed)->holders, 1);
		changed |= now.count >= some->count || some->at[now.count] != feed;
		now.at[now.count++] = feed;
	}
	changed |= now.count != some->count;
	feeds_clear(some);
	*some = now;
	return changed;
}

void feeds_clear(struct feeds *feeds)
{
	while (feeds->count > 0)
		feed_release(feeds->at[--feeds->count]);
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
bool feeds_cover(const struct feeds *feeds, const struct wall *wall)
{
	struct rect areas[ARRAY_LEN(feeds->at) + 1] = { 0 };
	size_t count = feeds->count + 1;

	for (size_t i = 1; i < count; i++)
		areas[i] = feed_area(feeds->at[i - 1], wall);
	for (const struct rect *left = areas; left < areas + count; left++) {
		for (const struct rect *above = areas; above < areas + count; above++) {
			int x = left->x + left->width, y = above->y + above->height;

			if (x < wall->width && y < wall->height && is_bare(areas, count, x, y))
				return false;
		}
	}
	return true;
}

void feeds_draw(const struct feeds *feeds, const struct wall *wall, struct image *canvas)
{
	for (size_t i = 0; i < feeds->count; i++) {
		struct rect area = feed_area(feeds->at[i], wall);
		struct image to = image_view(canvas, area);
		struct image from = image_view(
			feeds->at[i]->picture, (struct rect){ 0, 0, area.width, area.height });

		image_scale(&to, &from);
	}
}
