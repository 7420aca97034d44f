/* What the show cannot check by itself, since it does no I/O. */
#pragma once

#include "server/resource/resource.h"

/* Whether this machine has every time zone that the resource names, at any depth. */
/* `before` is what it replaces, or NULL. */
bool machine_check(
	const struct resource *resource, const struct resource *before, struct error *err);
