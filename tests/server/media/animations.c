/* Frames that build on each other, against what the formats' rules and browsers give. */
#include <gif_lib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/server/media/stage.h"

#define INKS "wrgb." /* the first is the background colour, which browsers ignore */
#define CLEAR 4

static const struct gif_row {
	const char *name;
	struct gif_frame {
		int left;
		const char *pixels;
		int disposal, delay;
		const char *want;
	} frames[3];
	int want_ms;
} gifs[] = {
	{ "GIF with no disposal keeps",
		{ { 0, "rrr", 0, 2, "rrr" }, { 1, "g", 0, 2, "rgr" }, { 2, "b", 0, 2, "rgb" } },
		60 },
	{ "GIF shows through clear pixels",
		{ { 0, "rr.", 1, 5, "rr." }, { 0, ".g.", 1, 5, "rg." }, { 0, "..b", 1, 5, "rgb" } },
		150 },
	{ "GIF background disposal clears",
		{ { 0, "rrr", 1, 5, "rrr" }, { 1, "g", 2, 5, "rgr" }, { 2, "b", 1, 5, "r.b" } },
		150 },
	{ "GIF previous disposal restores",
		{ { 0, "rrr", 1, 5, "rrr" }, { 1, "g", 3, 5, "rgr" }, { 2, "b", 1, 5, "rrb" } },
		150 },
	{ "GIF restores to nothing at first",
		{ { 0, "r", 3, 5, "r.." }, { 1, "g", 3, 5, ".g." }, { 2, "b", 3, 5, "..b" } },
		150 },
	{ "GIF frames are cut at the edge",
		{ { 0, "r", 1, 5, "r.." }, { 2, "gb", 2, 5, "r.g" }, { 9, "b", 2, 5, "r.." } },
		150 },
	{ "GIF delays of 0 and 1 mean 100 ms",
		{ { 0, "r", 1, 0, "r.." }, { 0, "g", 1, 1, "g.." }, { 0, "b", 1, 2, "b.." } },
		220 },
};

static void put_frame(GifFileType *file, const struct gif_frame *frame)
{
	GraphicsControlBlock control = { .DisposalMode = frame->disposal,
		.DelayTime = frame->delay,
		.TransparentColor = strchr(frame->pixels, '.') ? CLEAR : NO_TRANSPARENT_COLOR };
	GifByteType block[4];

	EGifPutExtension(file, GRAPHICS_EXT_FUNC_CODE, EGifGCBToExtension(&control, block), block);
	EGifPutImageDesc(file, frame->left, 0, strlen(frame->pixels), 1, false, NULL);
	for (const char *ink = frame->pixels; *ink; ink++)
		assert_true(EGifPutPixel(file, strcspn(INKS, (char[]){ *ink, '\0' })));
}

/* Steps through the frames by when each says that it ends. */
static void assert_frames(const char *path, const char *const want[3], int want_ms)
{
	struct stage *stage = stage_open(path, 3, 1, FIT_CONTAIN);
	int64_t at_us = 0;

	assert_int_equal(stage->natural_us, want_ms * US_PER_MS);
	for (int i = 0; i < 3; i++) {
		struct image *picture = sketch(want[i], 1);

		at_us = stage_preview(stage, at_us).next_us - START_US;
		assert_images_equal(stage->canvas, picture);
		image_destroy(picture);
	}
	assert_int_equal(at_us, stage->natural_us);
}

static void check_gif(void **state)
{
	static const GifColorType colors[8] = { { 255, 255, 255 }, { 255, 0, 0 }, { 0, 255, 0 },
		{ 0, 0, 255 } };
	const struct gif_row *row = *state;
	const char *path = scratch_path("sample"), *want[3];
	GifFileType *file = EGifOpenFileName(path, false, NULL);
	ColorMapObject *palette = GifMakeMapObject(ARRAY_LEN(colors), colors);

	EGifSetGifVersion(file, true);
	EGifPutScreenDesc(file, 3, 1, 8, 0, palette);
	for (int i = 0; i < 3; i++) {
		put_frame(file, &row->frames[i]);
		want[i] = row->frames[i].want;
	}
	assert_true(EGifCloseFile(file, NULL));
	GifFreeMapObject(palette);
	assert_frames(path, want, row->want_ms);
}

/* The frames are "rr.", ".g." and "..b". */
static const struct layered {
	const char *name, *options;
	const char *want[3];
	int want_ms;
} layered[] = {
	{ "APNG replaces", "'PNG', blend=0, duration=50", { "rr.", ".g.", "..b" }, 150 },
	{ "APNG blends over", "'PNG', blend=1, duration=50", { "rr.", "rg.", "rgb" }, 150 },
	{ "APNG clears", "'PNG', blend=1, disposal=1, duration=50", { "rr.", ".g.", "..b" }, 150 },
	{ "APNG restores", "'PNG', blend=1, disposal=[0, 2, 0], duration=50",
		{ "rr.", "rg.", "rrb" }, 150 },
	{ "APNG with no delay", "'PNG', duration=[0, 40, 0]", { "rr.", ".g.", "..b" }, 240 },
	{ "animated WebP", "'WEBP', lossless=True, duration=[30, 500, 70]", { "rr.", ".g.", "..b" },
		600 },
	{ "WebP with a hasty delay", "'WEBP', lossless=True, duration=10", { "rr.", ".g.", "..b" },
		300 },
};

static void check_layered(void **state)
{
	const struct layered *row = *state;
	const char *path = sample_pillow(
		"f = [Image.frombytes('RGBA', (3, 1), bytes.fromhex(h)) for h in "
		"('ff0000ffff0000ff00000000', '0000000000ff00ff00000000', '0' * 16 + '0000ffff')]\n"
		"f[0].save(out, %s, save_all=True, append_images=f[1:])",
		row->options);

	assert_frames(path, row->want, row->want_ms);
}

static const struct cut {
	const char *name, *recipe;
} cuts[] = {
	{ "half a GIF plays what is there", "-f gif" },
	{ "half an APNG plays what is there", "-f apng" },
	{ "half an MKV plays what is there", "-c mjpeg -f matroska" },
	{ "half an AVI plays what is there", "-c mjpeg -f avi" },
};

static void check_cut(void **state)
{
	const struct cut *row = *state;
	const char *path =
		sample_make("sample", "-f lavfi -i testsrc=s=64x48:r=10:d=4 %s", row->recipe);
	struct stat status;

	assert_int_equal(stat(path, &status), 0);
	assert_int_equal(truncate(path, status.st_size / 2), 0);

	struct stage *stage = stage_open(path, 64, 48, FIT_CONTAIN);

	assert_in_range(stage->natural_us, US_PER_S, 3 * US_PER_S);
	stage_preview(stage, stage->natural_us - 1);
	assert_int_not_equal(pixel_at(stage->canvas, 0, 0), BACKDROP);
}

static void a_clip_may_change_size(void **state)
{
	const char *wide = sample_make("a.h264", "-f lavfi -i color=white:s=64x32:r=10:d=1");
	const char *tall = sample_make("b.h264", "-f lavfi -i color=white:s=16x32:r=10:d=1");
	struct stage *stage =
		stage_open(sample_make("sample.avi", "-r 10 -i concat:%s|%s -c copy", wide, tall),
			64, 32, FIT_CONTAIN);

	stage_settle(stage, START_US, US_PER_S / 2);
	assert_int_equal(pixel_at(stage->canvas, 0, 0), 0xffffff);
	stage_settle(stage, START_US, 3 * US_PER_S / 2);
	assert_int_equal(pixel_at(stage->canvas, 23, 0), BACKDROP);
	assert_int_equal(pixel_at(stage->canvas, 24, 0), 0xffffff);
}

static void webm_keeps_its_alpha(void **state)
{
	struct stage *stage = stage_open(
		sample_make("sample.webm",
			"-f lavfi -i color=red@0:s=32x32:d=0.2,format=yuva420p -c libvpx-vp9 -lossless 1"),
		32, 32, FIT_CONTAIN);

	assert_int_equal(stage_preview(stage, 0).failure.code, ERROR_NONE);
	assert_int_equal(pixel_at(stage->canvas, 9, 9), BACKDROP);
}

int main(void)
{
	tests_set_teardown(stage_teardown);
	TEST_ROWS(check_gif, gifs);
	TEST_ROWS(check_layered, layered);
	TEST_ROWS(check_cut, cuts);
	TEST(a_clip_may_change_size);
	TEST(webm_keeps_its_alpha);
	return tests_run();
}
