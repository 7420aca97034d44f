#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct CMUnitTest *cases;
static size_t case_count;
static CMFixtureFunction common_teardown;

void tests_add(const char *name, CMUnitTestFunction function, const void *state)
{
	cases = xrealloc(cases, case_count + 1, sizeof *cases);
	cases[case_count++] = (struct CMUnitTest){
		.name = name,
		.test_func = function,
		.initial_state = (void *)state,
	};
}

void tests_add_rows(CMUnitTestFunction function, const void *rows, size_t count, size_t size)
{
	for (const char *row = rows; count--; row += size)
		tests_add(*(const char *const *)row, function, row);
}

void tests_set_teardown(CMFixtureFunction teardown)
{
	common_teardown = teardown;
}

int tests_run(void)
{
	for (size_t i = 0; i < case_count; i++)
		cases[i].teardown_func = common_teardown;
	cmocka_set_test_filter(getenv("TEST_FILTER"));
	return _cmocka_run_group_tests("tests", cases, case_count, NULL, NULL) != 0;
}

void test_fail_at(const char *file, int line, const char *format, ...)
{
	char message[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof message, format, args);
	va_end(args);
	_assert_true(false, message, file, line);
	abort();
}

void test_contains(const char *file, int line, const char *text, const char *part)
{
	if (!text || !strstr(text, part))
		test_fail_at(file, line, "\"%s\" is not in \"%s\"", part, text ? text : "(null)");
}

uint32_t pixel_at(const struct image *image, int x, int y)
{
	const uint8_t *pixel = image_at(image, x, y);

	return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
}

static int farthest(const struct image *a, const struct image *b, int *at_x, int *at_y)
{
	int worst = 0;

	for (int y = 0; y < a->height; y++) {
		for (int i = 0; i < a->width * 3; i++) {
			int distance = abs(image_at(a, 0, y)[i] - image_at(b, 0, y)[i]);

			if (distance > worst) {
				worst = distance;
				*at_x = i / 3;
				*at_y = y;
			}
		}
	}
	return worst;
}

int image_distance(const struct image *a, const struct image *b)
{
	int x, y;

	return a->width == b->width && a->height == b->height ? farthest(a, b, &x, &y) : 256;
}

void test_images_near(const char *file, int line, const struct image *got, const struct image *want,
	int tolerance)
{
	int x = 0, y = 0;

	if (got->width != want->width || got->height != want->height)
		test_fail_at(file, line, "the image is %dx%d, not %dx%d", got->width, got->height,
			want->width, want->height);
	if (farthest(got, want, &x, &y) > tolerance)
		test_fail_at(file, line, "pixel (%d,%d) is #%06x, not #%06x", x, y,
			pixel_at(got, x, y), pixel_at(want, x, y));
}

struct worker *test_worker(void)
{
	static struct worker *worker;

	if (!worker)
		worker = worker_create("test");
	return worker;
}

uint32_t seeded_next(uint64_t *seed)
{
	*seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (uint32_t)(*seed >> 32);
}

int seeded_between(uint64_t *seed, int low, int high)
{
	return low + (int)(seeded_next(seed) % (uint32_t)(high - low + 1));
}

struct image *seeded_image(uint64_t *seed, int width, int height)
{
	struct image *image = image_create(width, height);

	for (size_t i = 0; i < image->stride * height; i++)
		image->pixels[i] = seeded_next(seed) >> 24;
	return image;
}
