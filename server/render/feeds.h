/* The layer between the show and its alerts: the newest picture of each live input. */
#pragma once

#include "server/model/input.h"

/* It never changes, so threads share it freely. */
struct feed {
	const struct input *input;
	struct image *picture;
	struct in6_addr sender;
	atomic_int holders;
};

/* From the bottom up: by priority, then by who came on last. It starts as zeros. */
struct feeds {
	const struct feed *at[INPUTS_MAX + 1]; /* and the keyboard's editor */
	size_t count;
};

/* Takes the picture. The caller holds the result. */
const struct feed *feed_create(
	const struct input *input, struct image *picture, const struct in6_addr *sender);
/* Accepts NULL. */
void feed_release(const struct feed *held);
/* The part of a wall that it covers, which may be empty. */
struct rect feed_area(const struct feed *feed, const struct wall *wall);

/* Makes `feed`, which may be NULL, the input's. The caller's hold is swapped for one on the old. */
const struct feed *feeds_swap(
	struct feeds *feeds, const struct input *input, const struct feed *feed);
/* Makes `some` those of `all` that are on a wall. True if that changed it. */
bool feeds_select(struct feeds *some, const struct feeds *all, const struct wall *wall);
void feeds_clear(struct feeds *feeds);

/* Whether together they leave nothing to see of the show. */
bool feeds_cover(const struct feeds *feeds, const struct wall *wall);
void feeds_draw(const struct feeds *feeds, const struct wall *wall, struct image *canvas);
