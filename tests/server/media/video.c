#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "proto/pixel/bitpack.h"
#include "server/media/clip_pool.h"
#include "server/media/decoder.h"
#include "server/media/scaler.h"
#include "tests/server/media/stage.h"

/* Each frame shows its own number, as eight stripes. */
#define COUNTER \
	"-f lavfi -i color=s=64x16:r=10:d=10,format=yuv420p," \
	"geq=lum='16+219*mod(floor(N/pow(2,floor(X/8))),2)':cb=128:cr=128"
#define FRAMES 100
#define FRAME_US (100 * US_PER_MS)
#define LAP_US (FRAMES * FRAME_US)
#define H264 " -c libx264 -g 12 -sc_threshold 0 -bf 3 -b_strategy 0 "
#define MP4 H264 "-f mp4"

static struct stage *open_counter(const char *recipe)
{
	return stage_open(sample_make("sample", COUNTER "%s", recipe), 64, 16, FIT_CONTAIN);
}

/* The counter many times over, which is too much for the cache however well it packs. */
static struct stage *open_long_counter(void)
{
	const char *once = sample_make("once", COUNTER MP4);
	struct stage *stage =
		stage_open(sample_make("sample", "-stream_loop 59 -i %s -c copy -f mp4", once),
			1536, 384, FIT_CONTAIN);

	assert_int_equal(stage->natural_us, 60 * LAP_US);
	assert_true(stage->natural_us / FRAME_US * (1536 * 384 / BITPACK_BLOCK) * 3 >
		CLIP_POOL_CACHE_BYTES);
	return stage;
}

static int number_shown(const struct stage *stage)
{
	const struct image *canvas = stage->canvas;
	int number = 0;

	assert_int_not_equal(pixel_at(canvas, 0, 0), BACKDROP);
	for (int bit = 0; bit < 8; bit++)
		number |= (*image_at(canvas, canvas->width * (2 * bit + 1) / 16, 0) > 128) << bit;
	return number;
}

static void assert_frame(const struct stage *stage, struct paint paint, int64_t offset_us)
{
	assert_false(paint.missing);
	assert_int_equal(number_shown(stage), offset_us / FRAME_US % FRAMES);
	assert_int_equal(paint.next_us - paint.now_us, FRAME_US - offset_us % FRAME_US);
}

static void play(struct stage *stage, int64_t from_us, int64_t until_us)
{
	for (int64_t at = from_us; at < until_us; at += FRAME_US)
		assert_frame(stage, stage_settle(stage, START_US, at), at);
}

static const struct clip_row {
	const char *name, *recipe;
} clip_rows[] = {
	{ "MP4", MP4 },
	{ "MP4 with open groups", H264 "-x264opts open-gop=1 -f mp4" },
	{ "MOV", H264 "-f mov" },
	{ "MKV that starts late", H264 "-output_ts_offset 7 -f matroska" },
	{ "MKV without an index", H264 "-live 1 -f matroska" },
	{ "AVI with B-frames", H264 "-f avi" },
	{ "WebM", " -c libvpx -g 12 -f webm" },
	{ "HEVC", " -c libx265 -preset ultrafast -x265-params log-level=none:keyint=12 -f mp4" },
	{ "VP9", " -c libvpx-vp9 -g 12 -f webm" },
	{ "AV1", " -c libaom-av1 -cpu-used 8 -g 12 -f mp4" },
	{ "WebP", " -c libwebp_anim -lossless 1 -f webp" },
	{ "GIF", " -f gif" },
	{ "APNG", " -f apng" },
};

static void check_clip(void **state)
{
	const struct clip_row *row = *state;
	struct stage *preview = open_counter(row->recipe);
	struct stage *wall = stage_open(scratch_path("sample"), 128, 32, FIT_CONTAIN);

	assert_int_equal(wall->natural_us, LAP_US);
	for (int64_t at = 2 * LAP_US - 1; at > LAP_US; at -= FRAME_US)
		assert_frame(preview, stage_preview(preview, at), at);
	play(wall, 57 * FRAME_US, 2 * LAP_US);
}

static void a_variable_rate_is_followed(void **state)
{
	struct stage *stage =
		open_counter(",select='lt(n,3)+gt(n,49)'" H264 "-fps_mode vfr -f matroska");

	assert_int_equal(stage->natural_us, LAP_US);
	assert_int_equal(
		stage_settle(stage, START_US, 30 * FRAME_US).next_us, START_US + 50 * FRAME_US);
	assert_int_equal(number_shown(stage), 2);
	play(stage, 50 * FRAME_US, 53 * FRAME_US);
}

static void a_trimmed_mp4_starts_at_its_cut(void **state)
{
	const char *whole = sample_make("whole", COUNTER MP4);
	struct stage *stage = stage_open(
		sample_make("cut.mp4", "-ss 2 -i %s -c copy", whole), 64, 16, FIT_CONTAIN);

	assert_int_equal(stage->natural_us, 80 * FRAME_US);
	for (int frame = 79; frame >= 0; frame--) {
		stage_preview(stage, frame * FRAME_US);
		assert_int_equal(number_shown(stage), 20 + frame);
	}
}

static void a_long_clip_streams_through_clock_steps(void **state)
{
	static const int steps[] = { 5995, 40, 36, 360075, 20, 60 };
	struct stage *stage = open_long_counter();

	for (size_t i = 0; i < ARRAY_LEN(steps); i++)
		play(stage, steps[i] * FRAME_US, (steps[i] + 10) * FRAME_US);
}

static void an_edit_or_a_preview_does_not_disturb_the_run(void **state)
{
	struct stage *stage = open_long_counter();
	struct stage *edited = stage_open(
		scratch_path("sample"), stage->canvas->width, stage->canvas->height, FIT_CONTAIN);

	play(stage, 0, 20 * FRAME_US);
	assert_frame(stage, stage_preview(stage, 70 * FRAME_US), 70 * FRAME_US);
	assert_frame(edited, stage_draw(edited, START_US, 19 * FRAME_US), 19 * FRAME_US);
}

static void wait_for_decoding(const struct stage *stage, bool decoding)
{
	for (int64_t began_ns = clock_monotonic_ns(); stage_is_decoding(stage) != decoding;)
		keep_waiting(began_ns);
}

static void a_cue_readies_the_first_frame_and_the_decoder_then_closes(void **state)
{
	struct stage *stage = open_counter(MP4);
	struct paint paint = { .now_us = START_US - US_PER_S, .next_us = INT64_MAX };

	media_painter.cue(stage->state, START_US, &paint);
	assert_false(paint.missing);
	wait_for_decoding(stage, true);
	wait_for_decoding(stage, false);
	assert_frame(stage, stage_draw(stage, START_US, 0), 0);
}

static void a_cue_for_the_same_clip_leaves_this_run_alone(void **state)
{
	struct stage *stage = open_long_counter();
	struct paint paint = { .now_us = START_US + 94 * FRAME_US, .next_us = INT64_MAX };

	play(stage, 80 * FRAME_US, 95 * FRAME_US);
	media_painter.cue(stage->state, START_US + LAP_US, &paint);
	assert_frame(stage, stage_draw(stage, START_US, 94 * FRAME_US), 94 * FRAME_US);
	assert_frame(stage, stage_settle(stage, START_US + LAP_US, 0), 0);
}

static void a_short_loop_is_decoded_once(void **state)
{
	struct stage *stage = open_counter(MP4);

	play(stage, 0, LAP_US);
	assert_int_equal(unlink(stage->stored), 0);
	for (int64_t at = 0; at < 2 * LAP_US; at += FRAME_US)
		assert_frame(stage, stage_draw(stage, START_US + 1, at), at);
}

/* Opening a FIFO blocks until it has a writer, as a stalled disk would. */
static void the_wall_does_not_wait_for_the_disk(void **state)
{
	struct stage *stage = open_counter(MP4);

	assert_int_equal(unlink(stage->stored), 0);
	assert_int_equal(mkfifo(stage->stored, 0600), 0);

	struct paint paint = stage_draw(stage, START_US, 0);

	close(open(stage->stored, O_WRONLY | O_CLOEXEC));
	assert_true(paint.missing);
	assert_int_equal(paint.next_us, paint.now_us);
}

static void a_lost_file_draws_nothing_and_is_logged_once(void **state)
{
	struct stage *stage = open_counter(MP4);
	int saved = dup(STDERR_FILENO), log = creat(scratch_path("log"), 0600);
	struct error err;
	size_t size;

	assert_int_equal(unlink(stage->stored), 0);
	dup2(log, STDERR_FILENO);
	stage_settle(stage, START_US, 0);

	struct paint paint = stage_settle(stage, START_US + LAP_US, 0);

	dup2(saved, STDERR_FILENO);
	close(saved);
	close(log);
	assert_contains(paint.failure.message, "No such file");
	assert_int_equal(pixel_at(stage->canvas, 0, 0), BACKDROP);
	assert_false(stage_preview(stage, 0).missing);

	char *text = file_read(scratch_path("log"), 4096, &size, &err);

	assert_ok(text, &err);
	assert_contains(text, "Media \"sample\" cannot be played");
	assert_ptr_equal(strchr(text, '\n'), text + size - 1);
	free(text);

	assert_int_equal(symlink(scratch_path("sample"), stage->stored), 0);
	assert_frame(stage, stage_settle(stage, START_US + 2 * LAP_US, 0), 0);
}

static void a_large_clip_is_the_average_of_its_frame(void **state)
{
	const char *path = sample_footage();
	struct stage *stage = stage_open(path, 160, 90, FIT_CONTAIN);
	struct image *want = image_create(160, 90);
	struct image *frame = sample_read_png(sample_make(
		"want.png", "-i %s -ss 2.5 -frames 1 -vf scale=in_color_matrix=bt709", path));

	image_scale(want, frame);
	assert_int_equal(stage->natural_us, 14 * US_PER_S);
	stage_settle(stage, START_US, 2500 * US_PER_MS);
	assert_images_near(stage->canvas, want, 4);
	image_destroy(frame);
	image_destroy(want);
}

/* Beside the same frames, decoded and scaled here and never packed. */
static void assert_lap_is_exact(struct stage *stage, const char *path, int64_t start_us)
{
	struct image *want = image_clone(stage->canvas);
	struct scaler *scaler = scaler_create(want->width, want->height, FIT_CONTAIN);
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	struct error err;
	struct decoder *decoder = decoder_open(fd, &err);
	struct decoded decoded;

	assert_ok(decoder, &err);
	for (int64_t at = 0; at < stage->natural_us; at = decoded.until_us) {
		assert_ok(decoder_frame_at(decoder, at, &decoded, &err), &err);

		struct clip_frame *frame = scaler_run(scaler, decoded.frame, &err);

		assert_ok(frame, &err);
		image_fill(
			want, (struct rgb){ BACKDROP >> 16, BACKDROP >> 8 & 255, BACKDROP & 255 });
		clip_frame_draw(frame, want);
		clip_frame_release(frame);
		stage_settle(stage, start_us, at);
		assert_images_equal(stage->canvas, want);
	}
	decoder_close(decoder);
	close(fd);
	scaler_destroy(scaler);
	image_destroy(want);
}

static const struct packing {
	const char *name, *recipe;
	int width, height;
} packings[] = {
	{ "footage packs exactly, in whole blocks", FOOTAGE, 256, 160 },
	{ "footage packs exactly, between margins", FOOTAGE, 301, 85 },
	{ "noise is kept unpacked", "-f lavfi -i color=gray:s=8x64,noise=alls=100:allf=t", 8, 64 },
};

static void check_packing(void **state)
{
	const struct packing *row = *state;
	const char *path = sample_make(
		"sample", "%s -frames 6 -an -c libx264 -preset ultrafast -f mp4", row->recipe);
	struct stage *stage = stage_open(path, row->width, row->height, FIT_CONTAIN);

	assert_lap_is_exact(stage, path, START_US);
	assert_int_equal(
		unlink(stage->stored), 0); /* so the next run can come only from the cache */
	assert_lap_is_exact(stage, path, START_US + LAP_US);
}

int main(void)
{
	tests_set_teardown(stage_teardown);
	TEST_ROWS(check_clip, clip_rows);
	TEST(a_variable_rate_is_followed);
	TEST(a_trimmed_mp4_starts_at_its_cut);
	TEST(a_long_clip_streams_through_clock_steps);
	TEST(an_edit_or_a_preview_does_not_disturb_the_run);
	TEST(a_cue_readies_the_first_frame_and_the_decoder_then_closes);
	TEST(a_cue_for_the_same_clip_leaves_this_run_alone);
	TEST(a_short_loop_is_decoded_once);
	TEST_ROWS(check_packing, packings);
	TEST(the_wall_does_not_wait_for_the_disk);
	TEST(a_lost_file_draws_nothing_and_is_logged_once);
	TEST(a_large_clip_is_the_average_of_its_frame);
	return tests_run();
}
