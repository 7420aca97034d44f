/* The rig's API, through libcurl. All that these return lasts until the case ends. */
#pragma once

#include "tests/system/rig.h"

/* What 11 planes lose of the darkest codes, as the simulator reads them back. */
#define BOARD_TOLERANCE 5

struct reply {
	long status;
	char *headers;
	struct bytes body;
	json_t *json;       /* NULL unless the body is JSON */
	const char *detail; /* of a problem */
};

const char *reply_header(const struct reply *reply, const char *name);
const char *text_of(const char *format, ...) PRINTF_LIKE(1, 2);
/* Percent-encodes `name` into the %s of `format`. */
const char *path_of(const char *format, const char *name);

/* The path is from the server's root. `header` is lines, or NULL. It sends no token of its own. */
const struct reply *fetch(
	const char *method, const char *path, const char *header, struct bytes body);
/* The path is under /api/v1. In the JSON, which may be NULL, ' stands for ". */
const struct reply *request(const char *method, const char *path, const char *json);
/* The same, with these header lines in place of the admin's token. */
const struct reply *request_with(
	const char *header, const char *method, const char *path, const char *json);
const struct reply *request_bytes(const char *method, const char *path, struct bytes body);

/* These fail the test unless the server accepts. */
json_t *call(const char *method, const char *path, const char *json);
json_t *upload_image(const char *name, const struct image *image);
json_t *upload_file(const char *name, const char *path);
int64_t get_number(const char *path, const char *field);
const struct image *get_image(const char *path);

/* These ask until the answer matches. */
void await_json(const char *path, const char *want);
void await_image(const char *path, const struct image *want, int tolerance);
void await_color(const char *path, uint32_t color);

/* Destroys the image when the case ends. */
struct image *kept(struct image *image);
void client_clear(void);
