/* A clip is a media file at one size and fit. Its frames are decoded, scaled and ready to draw. */
#pragma once

#include "proto/base/ref.h"
#include "proto/base/text.h"
#include "proto/pixel/image.h"
#include "server/items/item.h"
#include "server/model/media.h"

/* A plain value, so that a decoder's thread can keep it after the show has moved on. */
struct clip {
	char sha256[65];
	int width, height; /* of the canvas */
	enum media_fit fit;
	int64_t duration_us;  /* 0 for a picture */
	char name[NAME_SIZE]; /* only for messages */
};

/* Never changes once shared. */
struct clip_frame {
	struct ref ref;
	int64_t from_us, until_us; /* within one lap */
	int width, height;
	struct image *color; /* already multiplied by the alpha; NULL if packed */
	struct image *alpha; /* NULL if opaque */
	size_t packed_size;
	uint8_t packed[]; /* the colour, in proto/pixel/bitpack.h's code */
};

struct clip clip_of(const struct media *media, int width, int height, enum media_fit fit);
/* Orders clips as strcmp() does strings. Equal clips have the same frames. */
int clip_compare(const struct clip *a, const struct clip *b);

/* A picture is a clip whose one frame fills a lap of one microsecond. */
static inline int64_t clip_lap_us(const struct clip *clip)
{
	return MAX(clip->duration_us, 1);
}

/* Takes the images. The caller is the first holder. */
NEVER_NULL struct clip_frame *clip_frame_create(struct image *color, struct image *alpha);
/* An opaque frame, whose code the caller fills in. Footage takes about a quarter of the room. */
NEVER_NULL struct clip_frame *clip_frame_create_packed(int width, int height, size_t packed_size);
struct clip_frame *clip_frame_hold(struct clip_frame *frame);
/* Accepts NULL. */
void clip_frame_release(struct clip_frame *frame);
size_t clip_frame_bytes(const struct clip_frame *frame);
/* Centred, over what is there. The frame is no larger than the canvas. */
void clip_frame_draw(const struct clip_frame *frame, struct image *canvas);
