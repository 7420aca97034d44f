/* Sample files, and the media painter set up to draw them. Everything lasts until the teardown. */
#pragma once

#include "proto/os/clock.h"
#include "server/render/painter.h"
#include "tests/support/sample.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define BACKDROP 0x204060
#define START_US (1800000000 * US_PER_S)

const char *sample_png(const char *name, const struct image *image);
struct image *sample_read_png(const char *path);
/* Sketches are rows of letters, parted by slashes. A dot is the backdrop. */
struct image *sketch(const char *text, int zoom);

struct stage {
	void *state;
	int64_t natural_us;
	struct image *canvas;
	const char *stored; /* where the painter reads the file */
};

/* Probes, stores and prepares a file as the server does. A test's stages share their clips. */
struct stage *stage_open(const char *path, int width, int height, enum media_fit fit);
int stage_teardown(void **state);

/* Each draws over BACKDROP. */
struct paint stage_preview(struct stage *stage, int64_t offset_us);
struct paint stage_draw(struct stage *stage, int64_t start_us, int64_t offset_us);
/* Draws as the wall does until the decoder has caught up. */
struct paint stage_settle(struct stage *stage, int64_t start_us, int64_t offset_us);

/* For a loop that waits on a condition: pauses, and fails the test long after `began_ns`. */
void keep_waiting(int64_t began_ns);
/* Whether a decoder has the stage's file open. */
bool stage_is_decoding(const struct stage *stage);
