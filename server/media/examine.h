/* The jailed decoder's side of probing. */
#pragma once

#include "server/media/decode_request.h"

/* Decodes the first frame, and reads the whole file for its length. */
bool examine(int fd, struct findings *found, struct error *err);
