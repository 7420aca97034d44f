#include "server/media/png.h"

#include <stdlib.h>

#include "tests/support/test.h"

static void a_view_survives_the_round_trip(void **state)
{
	uint64_t seed = 1;
	struct image *noise = seeded_image(&seed, 301, 77);
	struct image view = image_view(noise, (struct rect){ 3, 5, 201, 70 });
	struct error err;
	size_t size;
	uint8_t *data = png_encode(&view, &size);
	struct image *back = png_decode((struct bytes){ data, size }, &err);

	assert_ok(back, &err);
	assert_images_equal(back, &view);
	assert_null(png_decode((struct bytes){ data, size / 2 }, &err));
	assert_contains(err.message, "damaged");
	assert_null(png_decode((struct bytes){ data + 1, size - 1 }, &err));
	assert_contains(err.message, "not a PNG");
	image_destroy(back);
	image_destroy(noise);
	free(data);
}

int main(void)
{
	TEST(a_view_survives_the_round_trip);
	return tests_run();
}
