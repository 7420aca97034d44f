/* --demo: hands the process over to the script in packaging/demo, built or installed beside us. */
#pragma once

#include "proto/base/error.h"

/* `data` may be NULL. The demo's server gets the same flags. Returns only on failure. */
bool demo_run(const char *data, int argc, char **argv, struct error *err);
