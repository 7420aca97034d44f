#pragma once

#include "proto/wire/message.h"
#include "server/model/calibration.h"

/* A panel's shading when the wall is at this level, of LINK_LEVEL_FULL. */
struct shading shading_of(const struct calibration *calibration, int level);
