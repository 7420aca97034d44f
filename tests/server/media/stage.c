#include "tests/server/media/stage.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "server/media/clip_pool.h"
#include "server/media/png.h"
#include "server/media/probe.h"
#include "tests/support/show.h"

#define SAMPLE_MAX_BYTES (16 << 20)
#define PATIENCE_NS (60 * NS_PER_S)

static struct render_context render;
static struct stage stages[4];
static size_t stage_count;

struct image *sketch(const char *text, int zoom)
{
	static const uint32_t inks[] = { ['.'] = BACKDROP,
		['r'] = 0xff0000,
		['g'] = 0x00ff00,
		['b'] = 0x0000ff,
		['w'] = 0xffffff };
	int width = strcspn(text, "/"), height = (strlen(text) + 1) / (width + 1);
	struct image *image = image_create(width * zoom, height * zoom);

	for (int y = 0; y < image->height; y++) {
		for (int x = 0; x < image->width; x++) {
			uint32_t ink = inks[(uint8_t)text[y / zoom * (width + 1) + x / zoom]];

			memcpy(image_at(image, x, y), (uint8_t[]){ ink >> 16, ink >> 8, ink }, 3);
		}
	}
	return image;
}

const char *sample_png(const char *name, const struct image *image)
{
	size_t size;
	uint8_t *data = png_encode(image, &size);
	const char *path = scratch_file(name, data, size);

	free(data);
	return path;
}

struct image *sample_read_png(const char *path)
{
	struct error err;
	size_t size;
	char *data = file_read(path, SAMPLE_MAX_BYTES, &size, &err);

	assert_ok(data, &err);

	struct image *image = png_decode((struct bytes){ (uint8_t *)data, size }, &err);

	assert_ok(image, &err);
	free(data);
	return image;
}

/* Puts the file in the show as "sample", and returns where it is stored. */
static const char *upload(struct show *show, const char *path)
{
	struct error err;
	struct stat status;
	char hash[65];
	json_t *facts = media_probe(path, &err);

	assert_ok(facts, &err);
	assert_int_equal(stat(path, &status), 0);
	snprintf(hash, sizeof hash, "%064jx", (uintmax_t)status.st_ino);
	json_object_set_new(facts, "bytes", json_integer(status.st_size));
	json_object_set_new(facts, "sha256", json_string(hash));

	char *text = json_dumps(facts, 0);
	const char *stored = scratch_path("%s", hash);

	show_add(show, KIND_MEDIA, "sample", text);
	assert_true(access(stored, F_OK) == 0 || symlink(path, stored) == 0);
	free(text);
	json_decref(facts);
	return stored;
}

struct stage *stage_open(const char *path, int width, int height, enum media_fit fit)
{
	struct show *show = show_draft(NULL);
	struct item item = { .type = ITEM_MEDIA, .media = { "sample", fit } };
	struct render_target target = { &render, show, width, height, .fps = 60 };
	struct stage stage = { .natural_us = STILL_DURATION_US, .stored = upload(show, path) };
	struct error err;

	if (!render.clips)
		render.clips = clip_pool_create(scratch_path("."), test_worker());
	stage.state = media_painter.prepare(&item, &target, &stage.natural_us, &err);
	assert_ok(stage.state, &err);
	stage.canvas = image_create(width, height);
	show_destroy(show);
	assert_true(stage_count < ARRAY_LEN(stages));
	stages[stage_count] = stage;
	return &stages[stage_count++];
}

int stage_teardown(void **state)
{
	for (; stage_count > 0; stage_count--) {
		media_painter.release(stages[stage_count - 1].state);
		image_destroy(stages[stage_count - 1].canvas);
	}
	clip_pool_destroy(render.clips);
	render.clips = NULL;
	scratch_clear();
	return 0;
}

static struct paint draw(struct stage *stage, int64_t start_us, int64_t offset_us, bool patient)
{
	struct paint paint = {
		.now_us = start_us + offset_us, .patient = patient, .next_us = INT64_MAX
	};

	image_fill(stage->canvas,
		(struct rgb){ BACKDROP >> 16, BACKDROP >> 8 & 0xff, BACKDROP & 0xff });
	media_painter.draw(stage->state, stage->canvas, start_us, &paint);
	return paint;
}

struct paint stage_preview(struct stage *stage, int64_t offset_us)
{
	return draw(stage, START_US, offset_us, true);
}

struct paint stage_draw(struct stage *stage, int64_t start_us, int64_t offset_us)
{
	return draw(stage, start_us, offset_us, false);
}

struct paint stage_settle(struct stage *stage, int64_t start_us, int64_t offset_us)
{
	for (int64_t began_ns = clock_monotonic_ns();; keep_waiting(began_ns)) {
		struct paint paint = stage_draw(stage, start_us, offset_us);

		if (paint.next_us > paint.now_us) {
			assert_false(paint.missing);
			return paint;
		}
	}
}

void keep_waiting(int64_t began_ns)
{
	if (clock_monotonic_ns() - began_ns > PATIENCE_NS)
		fail_now("Gave up waiting.");
	usleep(1000);
}

bool stage_is_decoding(const struct stage *stage)
{
	struct stat file, open;
	glob_t fds;
	bool found = false;

	assert_int_equal(stat(stage->stored, &file), 0);
	assert_int_equal(glob("/proc/self/fd/*", 0, NULL, &fds), 0);
	for (size_t i = 0; i < fds.gl_pathc; i++)
		found |= stat(fds.gl_pathv[i], &open) == 0 && open.st_dev == file.st_dev &&
			open.st_ino == file.st_ino;
	globfree(&fds);
	return found;
}
