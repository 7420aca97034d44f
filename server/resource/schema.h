/* The field tables as JSON Schema, from which the API's description and the dashboard are built. */
#pragma once

#include "server/resource/field.h"

/*
 * Adds a resource's schemas to `definitions`, and those that they refer to. A shape called Wall
 * gives Wall, which an answer holds, and WallInput, which a request may hold.
 */
void schema_add_resource(json_t *definitions, const struct shape *shape);
