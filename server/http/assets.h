/* The dashboard's files. The build bundles web/ and generates the table. */
#pragma once

#include "proto/util.h"

struct asset {
	const char *path; /* "/" is the page itself */
	const char *type;
	struct bytes content;
};

/* Ends with a row of zeros. */
extern const struct asset web_assets[];
