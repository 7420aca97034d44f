#include "server/media/probe.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/server/media/stage.h"
#include "tests/support/show.h"

#define CLIP "-f lavfi -i testsrc=s=64x48:r=10:d=2 "
#define STILL CLIP "-frames 1 -f image2 "
#define SOUND "-f lavfi -i sine=d=3 "
#define PICTURE(format) "{'type':'picture','format':'" format "','width':64,'height':48}"
#define VIDEO(format) \
	"{'type':'video','format':'" format "','width':64,'height':48,'duration_ms':2000}"

static const struct accepted {
	const char *name, *recipe, *want;
} accepted[] = {
	{ "PNG", STILL "-c png", PICTURE("png") },
	{ "JPEG", STILL "-c mjpeg", PICTURE("jpeg") },
	{ "BMP", STILL "-c bmp", PICTURE("bmp") },
	{ "PPM", STILL "-c ppm", PICTURE("ppm") },
	{ "WebP", CLIP "-frames 1 -c libwebp -f webp", PICTURE("webp") },
	{ "a GIF of one frame", CLIP "-frames 1 -f gif", PICTURE("gif") },
	{ "a JPEG with more pictures after it", CLIP "-c mjpeg -f image2pipe", PICTURE("jpeg") },
	{ "GIF", CLIP "-f gif", VIDEO("gif") },
	{ "animated WebP", CLIP "-c libwebp_anim -f webp", VIDEO("webp") },
	{ "APNG", CLIP "-f apng", VIDEO("apng") },
	{ "MP4", CLIP "-c libx264 -f mp4", VIDEO("mp4") },
	{ "fragmented MP4", CLIP "-c libx264 -movflags empty_moov -f mp4", VIDEO("mp4") },
	{ "MOV", CLIP "-c libx264 -f mov", VIDEO("mov") },
	{ "MKV with longer sound", SOUND CLIP "-c:v libx264 -c:a flac -f matroska", VIDEO("mkv") },
	{ "WebM", CLIP "-c libvpx-vp9 -f webm", VIDEO("webm") },
	{ "AVI", CLIP "-c mpeg4 -f avi", VIDEO("avi") },
	{ "wide pixels", CLIP "-vf setsar=2 -c libx264 -f mp4",
		"{'type':'video','format':'mp4','width':128,'height':48,'duration_ms':2000}" },
};

static void check_accepted(void **state)
{
	const struct accepted *row = *state;
	struct error err;
	json_t *got = media_probe(sample_make("upload", "%s", row->recipe), &err);
	json_t *want = json_from(row->want);

	assert_ok(got, &err);
	assert_json_has(got, row->want);
	assert_int_equal(json_object_size(got), json_object_size(want));
	json_decref(got);
	json_decref(want);
}

static const struct refused {
	const char *name, *says;
	const char *bytes, *recipe;
	bool halved;
	bool too_large;
} refused[] = {
	{ "empty", "empty", .bytes = "" },
	{ "text", "text", .bytes = "สวัสดี, world\r\n" },
	{ "text that begins like a BMP", "text", .bytes = "BMW for sale" },
	{ "SVG", "SVG", .bytes = "<?xml version=\"1.0\"?><svg/>" },
	{ "PDF", "PDF", .bytes = "%PDF-1.7" },
	{ "noise", "neither", .bytes = "\x01\x02\x03" },
	{ "a list of other files", "text", .bytes = "ffconcat version 1.0\nfile other.mp4\n" },
	{ "an HLS playlist", "text", .bytes = "#EXTM3U\n#EXTINF:1,\nother.mp4\n" },
	{ "WAV", "audio only", .recipe = SOUND "-f wav" },
	{ "sound in MP4", "audio only", .recipe = SOUND "-f mp4" },
	{ "TIFF", "TIFF", .recipe = STILL "-c tiff" },
	{ "half a WebP", "cut short", .recipe = CLIP "-c libwebp_anim -f webp", .halved = true },
	{ "half a still GIF", "cut short", .recipe = CLIP "-frames 1 -f gif", .halved = true },
	{ "an unlisted codec", "huffyuv", .recipe = CLIP "-c huffyuv -f avi" },
	{ "half a PNG", "cut short", .recipe = STILL "-c png", .halved = true },
	{ "half a JPEG", "cut short", .recipe = STILL "-c mjpeg", .halved = true },
	{ "half a BMP", "cut short", .recipe = STILL "-c bmp", .halved = true },
	{ "half an MP4", "cut short", .recipe = CLIP "-c libx264 -f mp4", .halved = true },
	{ "half an MP4 with its index first", "cut short",
		.recipe = CLIP "-c mpeg4 -movflags faststart -f mp4", .halved = true },
	{ "too many pixels", "12000×9000", .bytes = "P6 12000 9000 255\nabc", .too_large = true },
};

static void check_refused(void **state)
{
	const struct refused *row = *state;
	const char *path = row->bytes ? scratch_file("upload", row->bytes, strlen(row->bytes))
				      : sample_make("upload", "%s", row->recipe);
	struct stat status;
	struct error err;

	assert_int_equal(stat(path, &status), 0);
	if (row->halved)
		assert_int_equal(truncate(path, status.st_size / 2), 0);
	assert_null(media_probe(path, &err));
	assert_contains(err.message, row->says);
	assert_int_equal(err.code, row->too_large ? ERROR_TOO_LARGE : ERROR_UNSUPPORTED);
	assert_null(strstr(err.message, path));
}

int main(void)
{
	tests_set_teardown(stage_teardown);
	TEST_ROWS(check_accepted, accepted);
	TEST_ROWS(check_refused, refused);
	return tests_run();
}
