/* A grid is shorthand for a wall's panels. */
#pragma once

#include "server/model/wall.h"

extern const struct shape grid_shape;

/* Gives the wall the grid's panels, and its size too where that follows from them. */
bool grid_expand(struct reader *reader, const struct grid *grid, struct wall *wall);
