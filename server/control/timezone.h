#pragma once

#include "proto/error.h"

/* Whether this machine's time zone database has the name. */
bool timezone_check(const char *name, struct error *err);
