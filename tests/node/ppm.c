#include "node/config/ppm.h"

#include "tests/support/test.h"

#define FILE_OF(text) \
	{ \
		(const uint8_t *)(text), sizeof(text) - 1 \
	}
/* The first byte is a line feed, and the next two look like a comment and a space. */
#define RASTER "\x0a\x23\x20\xff\x00\x0d"

static const struct variant {
	const char *name;
	struct bytes file;
} variants[] = {
	{ "raw", FILE_OF("P6\n2 1\n255\n" RASTER) },
	{ "one line", FILE_OF("P6 2 1 255 " RASTER) },
	{ "comments", FILE_OF("P6\n# Created by GIMP\n2 # wide\n1\n#\n255# deep\n" RASTER) },
	{ "CRLF", FILE_OF("P6\r\n# note\r\n2 1\r\n255\r\n" RASTER) },
	{ "CR alone", FILE_OF("P6\r# note\r2 1\r255\r" RASTER) },
	{ "a line end after the pixels", FILE_OF("P6\n2 1\n255\n" RASTER "\n") },
	{ "CRLF after the pixels", FILE_OF("P6\r\n2 1\r\n255\r\n" RASTER "\r\n") },
	{ "16 bits", FILE_OF("P6\n2 1\n65535\n\x0a\x0a\x23\x23\x20\x20\xff\xff\0\0\x0d\x0d") },
	{ "plain", FILE_OF("P3\n2 1\n255\n10 35 32\n255 0 13\n") },
	{ "plain from Notepad",
		FILE_OF("\xef\xbb\xbfP3\r\n2 1\r\n255\r\n10\t35 32 # left\r\n255 000 13") },
	{ "plain out of 1000", FILE_OF("P3 2 1 1000 39 137 125 1000 0 51") },
};

static void reads_the_same(void **state)
{
	const struct variant *row = *state;
	struct error err;
	struct image *image = ppm_decode(row->file, &err);

	assert_ok(image, &err);
	assert_int_equal(image->width, 2);
	assert_int_equal(image->height, 1);
	assert_int_equal(pixel_at(image, 0, 0), 0x0a2320);
	assert_int_equal(pixel_at(image, 1, 0), 0xff000d);
	image_destroy(image);
}

static const struct fault {
	const char *name;
	struct bytes file;
	const char *message;
} faults[] = {
	{ "empty", FILE_OF(""), "not a PPM" },
	{ "a PNG", FILE_OF("\x89PNG\r\n"), "Convert it" },
	{ "half a header", FILE_OF("P6 2"), "header lacks" },
	{ "negative size", FILE_OF("P6 -2 1 255 "), "header lacks" },
	{ "endless number", FILE_OF("P6 99999999999999999999 1 255 "), "header lacks" },
	{ "no width", FILE_OF("P6 0 1 255 "), "is 0x1" },
	{ "vast", FILE_OF("P6 16000 16000 255 "), "is 16000x16000" },
	{ "no depth", FILE_OF("P6 1 1 0 abc"), "maximum value is 0" },
	{ "no pixels", FILE_OF("P6 2 1 255"), "cut short at pixel 1 of 2" },
	{ "cut short", FILE_OF("P6 2 1 255 abcde"), "cut short at pixel 2 of 2" },
	{ "pixels in text mode", FILE_OF("P6\r\n2 1\r\n255\r\n\r" RASTER), "text mode" },
	{ "a fraction", FILE_OF("P3 1 1 255 1 2 0.5"), "other than a number" },
	{ "too bright", FILE_OF("P3 1 1 15 1 2 16"), "value 16" },
};

static void refuses(void **state)
{
	const struct fault *row = *state;
	struct error err;

	assert_null(ppm_decode(row->file, &err));
	assert_contains(err.message, row->message);
}

int main(void)
{
	TEST_ROWS(reads_the_same, variants);
	TEST_ROWS(refuses, faults);
	return tests_run();
}
