#include "server/model/media.h"

#include <limits.h>

static const char *const types[] = { "picture", "video", NULL };

static const struct field fields[] = {
	{ FIELD(struct media, type, choice), .choices = types, .required = true },
	{ FIELD(struct media, format, text), .min = 1, .max = 32, .required = true },
	{ FIELD(struct media, width, integer), .min = 1, .max = INT_MAX, .required = true,
		.unit = "px" },
	{ FIELD(struct media, height, integer), .min = 1, .max = INT_MAX, .required = true,
		.unit = "px" },
	{ FIELD(struct media, duration_ms, integer), .min = 1, .max = INT_MAX, .unit = "ms" },
	{ FIELD(struct media, bytes, integer), .min = 1, .max = 1e15, .required = true },
	{ FIELD(struct media, sha256, text), .min = 64, .max = 64, .required = true },
	{ 0 },
};

static bool finish(struct reader *reader, void *object)
{
	struct media *media = object;

	media->resource.file = media->sha256;
	return true;
}

const struct kind media_kind = {
	.noun = "media",
	.collection = "media",
	.shape = &(const struct shape){ .name = "Media",
		.noun = "a media file",
		.use = SHAPE_ANSWERS,
		.size = sizeof(struct media),
		.fields = fields,
		.finish = finish },
};
