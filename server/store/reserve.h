/* Room on the disk that is held back, in a file with no name, for when there is no other. */
#pragma once

#include <stdbool.h>

/* `fd` starts as -1. Takes as much as the disk has, up to half a MiB. */
void reserve_fill(int *fd, const char *directory);
/* Gives up enough for a small transaction. False if none is left. */
bool reserve_spend(int fd);
