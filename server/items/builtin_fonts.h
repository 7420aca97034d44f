/* The fonts that are in every show without being resources. */
#pragma once

#include <stdbool.h>

enum builtin_font {
	BUILTIN_5X7,
	BUILTIN_9X16,
	BUILTIN_FONT_COUNT,
};

extern const char *const builtin_font_names[BUILTIN_FONT_COUNT];

/* `which` may be NULL. */
bool font_is_builtin(const char *name, enum builtin_font *which);
