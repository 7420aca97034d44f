/* A 256 by 64 picture to 11 bit planes, with gamma, as the hub75 driver asks for them. */
#include "node/scan/planes.h"

#include <stdio.h>

#include "tests/bench/measure.h"
#include "tests/support/test.h"

#define WIDTH 256
#define HEIGHT 64
#define FRAMES 100

static struct image *picture;
static struct plane_table table;
static uint8_t out[HEIGHT / 2][PLANES * WIDTH];

static void split_frames(void *context)
{
	planes_splitter *split = *(planes_splitter **)context;

	for (int frame = 0; frame < FRAMES; frame++) {
		plane_table_update(&table, &TONE_PLAIN, PLANES);
		for (int y = 0; y < HEIGHT / 2; y++)
			split(out[y], image_at(picture, 0, y), image_at(picture, 0, y + HEIGHT / 2),
				WIDTH, &table);
	}
}

int main(void)
{
	planes_splitter *tuned = planes_split, *reference = planes_split_c;
	const double ns_per_pixel = 1e6 / (FRAMES * WIDTH * HEIGHT);
	uint64_t seed = 1;
	double ms[2];

	picture = seeded_image(&seed, WIDTH, HEIGHT);
	race_ms(split_frames, (void *[]){ &tuned, &reference }, ms);
	printf("bit planes: %.2f ns a pixel; the scalar reference: %.2f; %.1f times as fast\n",
		ms[0] * ns_per_pixel, ms[1] * ns_per_pixel, ms[1] / ms[0]);
	image_destroy(picture);
	return 0;
}
