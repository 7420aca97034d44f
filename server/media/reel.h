/* A reel is a file as it looks on one canvas, and a cel is one of its frames, ready to draw. */
#pragma once

#include <stdatomic.h>

#include "proto/base/text.h"
#include "proto/pixel/image.h"
#include "server/items/item.h"
#include "server/model/media.h"

/* A plain value, so that a decoder's thread can keep it after the show has moved on. */
struct reel {
	char sha256[65];
	int width, height; /* of the canvas */
	enum media_fit fit;
	int64_t duration_us;  /* 0 for a picture */
	char name[NAME_SIZE]; /* only for messages */
};

/* Never changes once shared. */
struct cel {
	atomic_int holders;
	int64_t from_us, until_us; /* within one lap */
	int width, height;
	struct image *color; /* already multiplied by the alpha; NULL if packed */
	struct image *alpha; /* NULL if opaque */
	size_t packed_size;
	uint8_t packed[]; /* the colour, in proto/pixel/bitpack.h's code */
};

struct reel reel_of(const struct media *media, int width, int height, enum media_fit fit);
/* Orders reels as strcmp() does strings. Equal reels have the same cels. */
int reel_compare(const struct reel *a, const struct reel *b);

/* A picture is a reel whose one cel fills a lap of one microsecond. */
static inline int64_t reel_lap_us(const struct reel *reel)
{
	return MAX(reel->duration_us, 1);
}

/* Takes the images. The caller is the first holder. */
NEVER_NULL struct cel *cel_create(struct image *color, struct image *alpha);
/* An opaque cel, whose code the caller fills in. Footage takes about a quarter of the room. */
NEVER_NULL struct cel *cel_create_packed(int width, int height, size_t packed_size);
struct cel *cel_hold(struct cel *cel);
/* Accepts NULL. */
void cel_release(struct cel *cel);
size_t cel_bytes(const struct cel *cel);
/* Centred, over what is there. The cel is no larger than the canvas. */
void cel_draw(const struct cel *cel, struct image *canvas);
