/* An uploaded picture or clip: what probing found, and which file holds it. */
#pragma once

#include "server/resource/show.h"

enum media_type {
	MEDIA_PICTURE,
	MEDIA_VIDEO, /* anything that moves */
};

struct media {
	struct resource resource;
	enum media_type type;
	const char *format; /* "png", "mp4" */
	int width, height;  /* as shown */
	int duration_ms;    /* 0 for a picture */
	int64_t bytes;
	const char *sha256;
};

extern const struct kind media_kind;
SHOW_ACCESSORS(media, struct media, KIND_MEDIA)
