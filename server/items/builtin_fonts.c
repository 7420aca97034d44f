#include "server/items/builtin_fonts.h"

#include <string.h>

const char *const builtin_font_names[BUILTIN_FONT_COUNT] = {
	[BUILTIN_5X7] = "5x7",
	[BUILTIN_9X16] = "9x16",
};

bool font_is_builtin(const char *name, enum builtin_font *which)
{
	for (int i = 0; i < BUILTIN_FONT_COUNT; i++) {
		if (strcmp(name, builtin_font_names[i]) != 0)
			continue;
		if (which)
			*which = i;
		return true;
	}
	return false;
}
