/* Putting pictures together. Where two are given, they have the same size. */
#pragma once

#include "proto/pixel/image.h"
#include "server/items/transition.h"

/* All of the way, for a weight or a progress. */
#define COMPOSE_FULL 65536

/* The part of `area` that lies on a canvas of this size. It may have no width or no height. */
struct rect compose_clip(struct rect area, int width, int height);
/* The rectangle may overhang. */
void compose_fill(struct image *canvas, struct rect area, struct rgb color);
/* Mixes `weight` of `other` into the canvas. */
void compose_mix(struct image *canvas, const struct image *other, int weight);
/* The canvas holds the old item, and takes as much of the new one as the progress calls for. */
void compose_transition(struct image *canvas, const struct image *incoming,
	const struct transition *transition, int progress);
