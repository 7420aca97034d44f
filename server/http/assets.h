/* The dashboard's files and the API's description, which the build makes from web/ and schema/. */
#pragma once

#include "proto/base/util.h"

struct asset {
	const char *path; /* "/" is the page itself */
	const char *type;
	struct bytes content;
};

/* Ends with a row of zeros. */
extern const struct asset web_assets[];

/* OpenAPI, as JSON. */
extern const struct bytes api_description;
