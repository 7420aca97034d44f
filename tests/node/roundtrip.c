/* Random pictures through every board and its model: the same picture, and no ghost. */
#include <stdlib.h>
#include <string.h>

#include "node/boards/board.h"
#include "tests/support/test.h"

#define ROUNDS 12
#define STRING \
	"chain=4,rows={1|2},serpentine={no|yes},rotate={0|270|3:180},order={rgb|grb|2:brg}," \
	"start={top-left|top-right|bottom-left|bottom-right},along={rows|columns},zigzag={no|yes}"

/* The colours that a board can give, as the simulator reads them back. None stands for all. */
struct palette {
	size_t count;
	struct rgb colors[6];
};

static const struct palette any_color = { 0 };
static const struct palette one_color = { 2, { { 0 }, { 255, 255, 255 } } };
static const struct palette red = { 2, { { 0 }, { 255, 0, 0 } } };
static const struct palette red_green = { 4,
	{ { 0 }, { 255, 0, 0 }, { 0, 255, 0 }, { 255, 255, 0 } } };
static const struct palette five_colors = { 6,
	{ { 0 }, { 255, 0, 0 }, { 224, 136, 0 }, { 186, 186, 0 }, { 136, 224, 0 },
		{ 0, 255, 0 } } };

/* In a board, {a|b|c} is one of those, picked anew for each round. */
static const struct trip {
	const char *board;
	const struct palette *palette;
	int tolerance;
} trips[] = {
	{ "hub75:{64x32|32x16|7x2},chain={1|2|3}", &any_color, 5 },
	{ "hub75:{32x16|64x32},layout={stripe|checkered|z-stripe|z-stripe-uneven},parallel={1|2|3},"
	  "address={direct|ab-shift|abc-shift|abc-step|sm5266},chip={plain|fm6126a|fm6127}",
		&any_color, 5 },
	{ "hub75:16x16,chain=4,rows={1|2},serpentine={no|yes},rotate={0|2:90},order={rgb|3:gbr}",
		&any_color, 5 },
	{ "serial-column,chain={1|4|7},edge={rising|falling},pulse-ns={20|250}", &one_color, 0 },
	{ "latch-bus,chain={1|6|12},dwell-us={100|1000},pulse-ns={20|500}", &one_color, 0 },
	{ "direct-matrix:{5x7|8x8|40x9|3x33},scan={rows|columns},interlace={0|1},segments={1|2|3},"
	  "row-active={low|high},column-active={low|high},col0={left|right}",
		&one_color, 0 },
	{ "direct-matrix:{64x64|1x127|127x1},scan={rows|columns}", &one_color, 0 },
	{ "bicolor,group0={top|bottom},dot0={top|bottom},d0={red|green}", &five_colors, 0 },
	{ "hub12,chain={1|2|5},dither={0|1}", &one_color, 0 },
	{ "hub12,chain=6,rows={1|2|3|6},serpentine={no|yes},rotate={0|90|270|2:180|90/3:270}",
		&one_color, 0 },
	{ "hub08:{64x16|64x32|9x16},chain={1|3},data-active={low|high}", &red_green, 0 },
	{ "hub08:{16x16|32x32},leds=red,chain=4,rows={1|2},serpentine={no|yes},rotate={0|2:90/3:180}",
		&red, 0 },
	{ "max7219:{8x8|32x8},chain=4,rows={1|2|4},serpentine={no|yes},rotate={0|90|2:180},intensity={0|7|15}",
		&red, 0 },
	/* Eight bits of linear light lose the codes below 15. */
	{ "ws2812:{16x16|5x3},bits={3|8},lead-in={no|yes}," STRING, &any_color, 14 },
	{ "ddp:{32x16|5x3}," STRING, &any_color, 0 },
	{ "e131:{32x16|5x3},universe={1|255},pixels={170|7},sync={no|yes}," STRING, &any_color, 0 },
	{ "artnet:{32x16|5x3},universe={0|255},pixels={170|7},sync={no|yes}," STRING, &any_color,
		0 },
	{ "colorlight:{128x64|497x2|1000x3},order={bgr|gbr},firmware={11|13}", &any_color, 0 },
	{ "framebuffer:{64x36|1x1}", &any_color, 0 },
};

/* The caller frees it. */
static char *pick_settings(uint64_t *seed, const char *pattern)
{
	char *text = xcalloc(strlen(pattern) + 1, 1), *out = text;
	int choice = 0, wanted = 0;

	for (; *pattern; pattern++) {
		if (*pattern == '{') {
			int bars = 0;

			for (const char *at = pattern; *at != '}'; at++)
				bars += *at == '|';
			wanted = seeded_between(seed, 0, bars);
		} else if (*pattern == '|') {
			choice++;
		} else if (*pattern == '}') {
			choice = wanted = 0;
		} else if (choice == wanted) {
			*out++ = *pattern;
		}
	}
	return text;
}

static struct image *random_picture(
	uint64_t *seed, const struct board *board, const struct palette *palette)
{
	struct image *picture = seeded_image(seed, board->width, board->height);

	for (int i = 0; palette->count && i < board->width * board->height; i++)
		memcpy(picture->pixels + 3 * i,
			&palette->colors[seeded_between(seed, 0, palette->count - 1)], 3);
	return picture;
}

/* Two pictures in turn, so that anything left over from the first would show. */
static void send_pictures(uint64_t *seed, const struct trip *trip, const char *settings)
{
	struct error err;
	struct board *board = board_create(settings, &err);

	assert_ok(board, &err);

	struct port *port = board_connect(board, &sim_port, NULL, &err);
	struct image *seen = image_create(board->width, board->height);
	void *prepared = xcalloc(board->prepared_size, 1);

	assert_ok(port, &err);
	for (int turn = 0; turn < 2; turn++) {
		struct image *picture = random_picture(seed, board, trip->palette);
		struct scan_report report;

		board->driver->prepare(board, picture, &TONE_PLAIN, prepared);
		assert_ok(board_scan(board, prepared, port, &report, &err), &err);
		sim_port.read_light(port, seen);
		if (report.ghost_ns > 0)
			fail_now("%s gives ghost light.", settings);
		if (image_distance(seen, picture) > trip->tolerance)
			fail_now("%s is out by %d.", settings, image_distance(seen, picture));
		image_destroy(picture);
	}
	assert_ok(board_disconnect(board, port, &err), &err);
	free(prepared);
	image_destroy(seen);
	board_destroy(board);
}

static void comes_back(void **state)
{
	const struct trip *trip = *state;
	uint64_t seed = 1 + (trip - trips);

	for (int round = 0; round < ROUNDS; round++) {
		char *settings = pick_settings(&seed, trip->board);

		send_pictures(&seed, trip, settings);
		free(settings);
	}
}

static bool has_trip(const char *kind)
{
	for (size_t i = 0; i < ARRAY_LEN(trips); i++)
		if (strcspn(trips[i].board, ":,") == strlen(kind) &&
			strncmp(trips[i].board, kind, strlen(kind)) == 0)
			return true;
	return false;
}

static void no_board_is_left_out(void **state)
{
	for (size_t row = 0; board_driver_at(row); row++) {
		const struct board_driver *driver = board_driver_at(row);

		if (!driver->takes_no_pixels && !has_trip(driver->form.kind))
			fail_now("%s has no row in trips.", driver->form.kind);
	}
}

int main(void)
{
	TEST_ROWS(comes_back, trips);
	TEST(no_board_is_left_out);
	return tests_run();
}
