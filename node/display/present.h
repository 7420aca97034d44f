/* From a coded tile, which may be damaged, to the display's queue. */
#pragma once

#include "node/display/display.h"

/* *scratch, which starts as NULL, is kept from one tile to the next. */
bool present_tile(struct display *display, struct image **scratch, const struct tile *tile,
	struct error *err);
