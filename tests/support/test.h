/* cmocka, with tables of named rows and a few more assertions. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "proto/base/error.h"
#include "proto/os/worker.h"
#include "proto/pixel/image.h"

/* Each queues cases for tests_run(). A row starts with `const char *name` and arrives in *state. */
#define TEST(function) tests_add(#function, function, NULL)
#define TEST_ROWS(function, rows) tests_add_rows(function, rows, ARRAY_LEN(rows), sizeof((rows)[0]))

void tests_add(const char *name, CMUnitTestFunction function, const void *state);
void tests_add_rows(CMUnitTestFunction function, const void *rows, size_t count, size_t size);
/* Runs after every case, passed or not. */
void tests_set_teardown(CMFixtureFunction teardown);
/* Returns main()'s exit status. The environment's TEST_FILTER, a glob, picks cases by name. */
int tests_run(void);

/* Initialises a struct bytes from a string literal, without its final NUL. */
#define BYTES(text) \
	{ \
		(const uint8_t *)(text), sizeof(text) - 1 \
	}

/* fail_msg() that compilers and analysers know not to return. */
#define fail_now(...) test_fail_at(__FILE__, __LINE__, __VA_ARGS__)
_Noreturn void test_fail_at(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Fails with the error's message if a call gave false or NULL. */
#define assert_ok(call, err) ((call) ? (void)0 : fail_now("%s", (err)->message))
#define assert_contains(text, part) test_contains(__FILE__, __LINE__, text, part)
/* Every channel of every pixel is within `tolerance`. */
#define assert_images_near(got, want, tolerance) \
	test_images_near(__FILE__, __LINE__, got, want, tolerance)
#define assert_images_equal(got, want) assert_images_near(got, want, 0)

void test_contains(const char *file, int line, const char *text, const char *part);
void test_images_near(const char *file, int line, const struct image *got, const struct image *want,
	int tolerance);
/* The largest difference in any channel; 256 if the sizes differ. */
int image_distance(const struct image *a, const struct image *b);
/* As 0xRRGGBB. */
uint32_t pixel_at(const struct image *image, int x, int y);

/* For what needs a worker. It lasts as long as the program. */
struct worker *test_worker(void);

/* The same sequence on every machine. */
uint32_t seeded_next(uint64_t *seed);
/* From low to high, both included. */
int seeded_between(uint64_t *seed, int low, int high);
struct image *seeded_image(uint64_t *seed, int width, int height);
