#include "tests/server/media/stage.h"

/* Noise, saved in a lossless format, must come out as image_scale() gives it. */
static const struct exact {
	const char *name, *codec;
	int width, height;
} exacts[] = {
	{ "PNG bit for bit", "png", 45, 21 },
	{ "opaque RGBA bit for bit", "png -pix_fmt rgba", 45, 21 },
	{ "BMP bit for bit", "bmp", 45, 21 },
	{ "PPM bit for bit", "ppm", 45, 21 },
	{ "lossless WebP bit for bit", "libwebp -lossless 1 -pix_fmt bgra", 45, 21 },
	{ "a whole zoom is sharp", "png", 135, 63 },
	{ "shrinking averages", "png", 15, 7 },
};

static void check_exact(void **state)
{
	const struct exact *row = *state;
	uint64_t seed = 7;
	struct image *noise = seeded_image(&seed, 45, 21);
	struct image *want = image_create(row->width, row->height);
	const char *path = sample_make(
		"sample", "-i %s -f image2 -c %s", sample_png("in.png", noise), row->codec);
	struct stage *stage = stage_open(path, row->width, row->height, FIT_CONTAIN);

	image_scale(want, noise);
	assert_int_equal(stage->natural_us, STILL_DURATION_US);
	assert_int_equal(stage_settle(stage, START_US, 0).next_us, INT64_MAX);
	assert_images_equal(stage->canvas, want);
	assert_int_equal(stage_preview(stage, 3600 * US_PER_S).next_us, INT64_MAX);
	assert_images_equal(stage->canvas, want);
	image_destroy(noise);
	image_destroy(want);
}

static const struct fitting {
	const char *name, *picture;
	enum media_fit fit;
	const char *want;
} fittings[] = {
	{ "contain leaves side bars", "rg/bw", FIT_CONTAIN, ".rg./.bw." },
	{ "contain leaves bars above and below", "rg", FIT_CONTAIN, "../rg/.." },
	{ "a sliver keeps a pixel", "rrrrrrrr", FIT_CONTAIN, "../rr/.." },
	{ "cover crops the sides", "rgbw", FIT_COVER, "ggbb/ggbb" },
	{ "cover crops within a pixel", "r/g/b", FIT_COVER, "rr/gg/gg/bb" },
	{ "stretch fills", "rg", FIT_STRETCH, "rg/rg/rg" },
};

static void check_fitting(void **state)
{
	const struct fitting *row = *state;
	struct image *picture = sketch(row->picture, 1), *want = sketch(row->want, 1);
	struct stage *stage =
		stage_open(sample_png("sample", picture), want->width, want->height, row->fit);

	stage_preview(stage, 0);
	assert_images_equal(stage->canvas, want);
	image_destroy(picture);
	image_destroy(want);
}

static const struct orientation_row {
	const char *name;
	uint8_t tag;
	const char *want;
} orientations[] = {
	{ "EXIF upright", 1, "rgb/www" },
	{ "EXIF mirrored", 2, "bgr/www" },
	{ "EXIF half turn", 3, "www/bgr" },
	{ "EXIF flipped", 4, "www/rgb" },
	{ "EXIF transposed", 5, "rw/gw/bw" },
	{ "EXIF clockwise", 6, "wr/wg/wb" },
	{ "EXIF transverse", 7, "wb/wg/wr" },
	{ "EXIF anticlockwise", 8, "bw/gw/rw" },
};

static void check_orientation(void **state)
{
	static const char *const formats[] = { "jpeg", "png", "webp" };
	const struct orientation_row *row = *state;
	struct image *picture = sketch("rgb/www", 8), *want = sketch(row->want, 8);

	sample_pillow("exif = Image.Exif(); exif[0x10f] = 'maker'; exif[0x112] = %d\n"
		      "for kind in 'jpeg', 'png', 'webp':\n"
		      "  Image.open('%s').save(out + '.' + kind, exif=exif, quality=100, "
		      "subsampling=0, lossless=True)",
		row->tag, sample_png("in.png", picture));
	for (size_t i = 0; i < ARRAY_LEN(formats); i++) {
		struct stage *stage = stage_open(scratch_path("pillow.%s", formats[i]), want->width,
			want->height, FIT_CONTAIN);

		stage_preview(stage, 0);
		assert_images_near(stage->canvas, want, 4);
	}
	image_destroy(picture);
	image_destroy(want);
}

static void assert_all_near(struct stage *stage, struct rgb color, int tolerance)
{
	struct image *want = image_create(stage->canvas->width, stage->canvas->height);

	image_fill(want, color);
	assert_int_equal(stage_preview(stage, 0).failure.code, ERROR_NONE);
	assert_images_near(stage->canvas, want, tolerance);
	image_destroy(want);
}

static const struct mode {
	const char *name, *script;
	struct rgb want;
} modes[] = {
	{ "CMYK", "Image.new('CMYK', (8, 8), (0, 255, 102, 51)).save(out, 'JPEG', quality=100)",
		{ 204, 0, 122 } },
	{ "sixteen-bit grey", "Image.new('I;16', (8, 8), 0x8080).save(out, 'PNG')",
		{ 128, 128, 128 } },
	{ "grey with alpha", "Image.new('LA', (8, 8), (255, 128)).save(out, 'PNG')",
		{ 0x90, 0xa0, 0xb0 } },
	{ "a palette with alpha",
		"Image.new('P', (8, 8), (255, 0, 0)).save(out, 'PNG', transparency=bytes([128]))",
		{ 0x90, 0x20, 0x30 } },
	{ "a colour that stands for clear",
		"Image.new('RGB', (8, 8), 'red').save(out, 'PNG', transparency=(255, 0, 0))",
		{ 0x20, 0x40, 0x60 } },
	{ "a progressive JPEG",
		"Image.new('RGB', (8, 8), '#e06020').save(out, 'JPEG', progressive=True, quality=100)",
		{ 0xe0, 0x60, 0x20 } },
	{ "a lossy WebP with alpha",
		"Image.new('RGBA', (8, 8), '#ff000080').save(out, 'WEBP', quality=100)",
		{ 0x90, 0x20, 0x30 } },
};

static void check_mode(void **state)
{
	const struct mode *row = *state;

	assert_all_near(
		stage_open(sample_pillow("%s", row->script), 8, 8, FIT_CONTAIN), row->want, 2);
}

static const struct blending {
	const char *name;
	uint8_t rgba[8]; /* two pixels, shown as one */
	uint32_t want;
} blendings[] = {
	{ "clear shows what is under", { 9, 9, 9, 0, 9, 9, 9, 0 }, BACKDROP },
	{ "half clear mixes", { 255, 0, 0, 128, 255, 0, 0, 128 }, 0x902030 },
	{ "a hidden colour does not bleed", { 255, 0, 0, 255, 0, 255, 0, 0 }, 0x902030 },
};

static void check_blending(void **state)
{
	const struct blending *row = *state;
	const char *path = sample_make("sample.png", "-f rawvideo -pix_fmt rgba -s 2x1 -i %s",
		scratch_file("raw", row->rgba, sizeof row->rgba));
	struct stage *stage = stage_open(path, 1, 1, FIT_STRETCH);

	stage_preview(stage, 0);
	assert_int_equal(pixel_at(stage->canvas, 0, 0), row->want);
}

#define H264(matrix, range) \
	"-vf scale=out_color_matrix=" matrix ":out_range=" range " -c libx264 -qp 0 -f mp4 "

/* zimg is the reference here. Paper white is 203 nits, as in BT.2408. */
#define HDR(transfer) \
	"-vf format=gbrp,zscale=tin=iec61966-2-1:pin=bt709:p=bt2020:m=bt2020nc:r=tv:npl=203:" \
	"agamma=0:t=" transfer ",format=yuv420p10 -c libx264 -qp 0 -f mp4"

static const struct hdr {
	const char *name, *recipe;
	uint32_t color;
	struct rgb want;
} hdrs[] = {
	{ "HLG, as a phone records", HDR("arib-std-b67"), 0xc06040, { 0xc0, 0x60, 0x40 } },
	{ "PQ", HDR("smpte2084"), 0xc06040, { 0xc0, 0x60, 0x40 } },
	{ "HDR white leaves room for highlights", HDR("smpte2084"), 0xffffff, { 231, 231, 231 } },
};

static void check_hdr(void **state)
{
	const struct hdr *row = *state;
	const char *path =
		sample_make("sample", "-f lavfi -i color=0x%06x:s=64x32,format=rgb24 -frames 1 %s",
			row->color, row->recipe);

	assert_all_near(stage_open(path, 32, 16, FIT_COVER), row->want, 4);
}

static const struct coloring {
	const char *name, *size, *recipe;
} colorings[] = {
	{ "BT.709", "64x32", H264("bt709", "tv") "-pix_fmt yuv420p -colorspace bt709" },
	{ "BT.601 in HD", "1280x720", H264("bt601", "tv") "-pix_fmt yuv420p -colorspace bt470bg" },
	{ "full range", "64x32",
		H264("bt709", "pc") "-pix_fmt yuv420p -colorspace bt709 -color_range pc" },
	{ "ten bits, full range", "64x32",
		H264("bt709", "pc") "-pix_fmt yuv420p10 -colorspace bt709 -color_range pc" },
	{ "untagged SD is BT.601", "64x32", H264("bt601", "tv") "-pix_fmt yuv420p" },
	{ "untagged HD is BT.709", "1280x720", H264("bt709", "tv") "-pix_fmt yuv420p" },
	{ "a large JPEG is BT.601", "1280x720", "-f image2 -c mjpeg -q 1 -pix_fmt yuvj420p" },
	{ "1080p, on several threads", "1920x1080", H264("bt709", "tv") "-pix_fmt yuv420p" },
	{ "sixteen bits", "64x32", "-f image2 -c png -pix_fmt rgb48be" },
	{ "larger than any canvas", "4200x2200", "-f image2 -c png" },
};

static void check_coloring(void **state)
{
	const struct coloring *row = *state;
	const char *path =
		sample_make("sample", "-f lavfi -i color=0xe06020:s=%s,format=rgb24 -frames 1 %s",
			row->size, row->recipe);

	assert_all_near(stage_open(path, 64, 32, FIT_COVER), (struct rgb){ 0xe0, 0x60, 0x20 }, 3);
}

/* The ffmpeg command, too, applies palettes and a phone's rotation. */
static const struct likeness {
	const char *name, *recipe;
	int tolerance;
} likenesses[] = {
	{ "a palette", "-frames 1 -f image2 -c png -pix_fmt pal8", 0 },
	{ "grey", "-frames 1 -f image2 -c png -pix_fmt gray", 0 },
	{ "one bit deep", "-frames 1 -f image2 -c png -pix_fmt monob", 0 },
	{ "a rotated video", "-c copy -metadata:s:v rotate=90 -f mp4", 2 },
};

static void check_likeness(void **state)
{
	const struct likeness *row = *state;
	const char *clip =
		sample_make("in.mp4", "-f lavfi -i testsrc=s=50x30:d=0.2 -pix_fmt yuv444p");
	const char *path = sample_make("sample", "-i %s %s", clip, row->recipe);
	struct image *want =
		sample_read_png(sample_make("want.png", "-i %s -frames 1 -pix_fmt rgb24", path));
	struct stage *stage = stage_open(path, want->width, want->height, FIT_CONTAIN);

	stage_preview(stage, 0);
	assert_images_near(stage->canvas, want, row->tolerance);
	image_destroy(want);
}

int main(void)
{
	tests_set_teardown(stage_teardown);
	TEST_ROWS(check_exact, exacts);
	TEST_ROWS(check_fitting, fittings);
	TEST_ROWS(check_orientation, orientations);
	TEST_ROWS(check_mode, modes);
	TEST_ROWS(check_blending, blendings);
	TEST_ROWS(check_hdr, hdrs);
	TEST_ROWS(check_coloring, colorings);
	TEST_ROWS(check_likeness, likenesses);
	return tests_run();
}
