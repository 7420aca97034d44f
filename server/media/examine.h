/* A worker's side of probing. */
#pragma once

#include "server/media/errand.h"

/* Decodes the first frame, and reads the whole file for its length. */
bool examine(int fd, struct findings *found, struct error *err);
