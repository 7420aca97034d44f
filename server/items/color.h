/* Colours as users write them: #rrggbb, #rgb or a CSS name. */
#pragma once

#include "proto/pixel/image.h"
#include "server/resource/field.h"

struct color {
	struct rgb rgb;
	const char *text; /* as it was typed; NULL when none was given */
};

extern const struct field_type field_color; /* fills a struct color */

bool color_parse(const char *text, struct rgb *rgb);
