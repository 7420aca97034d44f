#pragma once

#include "server/resource/resource.h"

/* Refuses a playlist that would contain itself, or make any too deep or too crowded to draw. */
bool nesting_check(const struct resource *playlist, const struct show *show, struct error *err);
