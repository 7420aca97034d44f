/* An option with a word for each module: "grb" for all, "3:bgr" for one, or "grb/3:bgr/4:bgr". */
#pragma once

#include "node/config/spec.h"

/* Each ends in NULL. An order names the colours that a module's three inputs really light. */
extern const char *const each_orders[], *const each_rotations[];

/* -1 if it is not one of them. */
int each_index(const char *const *words, const char *word);
/*
 * Reads a text option into an index of `words` for each of `count` modules, which the user numbers
 * from 1. Modules that it leaves out keep their values.
 */
bool each_read(uint8_t *values, int count, const struct spec *spec, const char *name,
	const char *const *words, struct error *err);
