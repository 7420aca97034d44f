#include "tests/server/render/items/rehearsal.h"

#include "proto/os/clock.h"

#define RED COLOR("red", 1000)
#define BLUE COLOR("blue", 1000)
#define BITMAP(fields) "{'type': 'bitmap', 'duration_ms': 1000, " fields "}"
#define PATTERN(fields) ITEMS("{'type': 'pattern', " fields "}")
#define CORNERS \
	BITMAP("'rows': ['r..g', '....', '....', 'b..y'], 'palette': {'r': 'red', 'g': 'lime', 'b': 'blue', 'y': 'yellow'}")
#define WITH(type, direction, items) \
	"{'transition': {'type': '" type "', 'duration_ms': 400, 'direction': '" direction \
	"'}, 'items': [" items "]}"

static const struct picture {
	const char *name;
	int width, height;
	const char *playlist;
	int64_t t_ms;
	const char *want;
} pictures[] = {
	{ "a bitmap zooms to fit", 6, 2, ITEMS(BITMAP("'rows': ['#.']")), 0, ".ww.../.ww..." },
	{ "a bitmap in any script", 4, 1,
		ITEMS(BITMAP("'rows': ['██ก '], 'palette': {'ก': 'red', '█': 'blue'}")), 0,
		"bbr." },
	{ "a large bitmap is cropped", 2, 1, ITEMS(BITMAP("'rows': ['##.#']")), 0, "w." },
	{ "bars", 8, 1, PATTERN("'pattern': 'bars'"), 0, "wycgmrb." },
	{ "a grid", 6, 4, PATTERN("'pattern': 'grid', 'spacing': 3"), 0,
		"wwwwww/w..w.w/w..w.w/wwwwww" },
	{ "panel numbers", 14, 7, PATTERN("'pattern': 'panels'"), 0,
		"rrgggggrrggggg/rr.w..grrwww.g/g.ww..gg...w.g/g..w..gg.www.g/g..w..gg.w...g/g.www.gg.www.g/gggggggggggggg" },
	{ "a walk", 3, 2, PATTERN("'pattern': 'walk', 'speed': 10"), 400, ".../.w." },
	{ "a walk starts again", 3, 2, PATTERN("'pattern': 'walk', 'speed': 10"), 600, "w../..." },
	{ "later zones lie on top", 4, 1, ITEMS(ZONES("{'items': [" RED "]}, " COLUMN(2, BLUE))), 0,
		"rrbr" },
	{ "clear pixels show what is under", 2, 1,
		ITEMS(ZONES("{'items': [" RED "]}, {'items': [" BITMAP("'rows': ['.#']") "]}")), 0,
		"rw" },
	{ "zones are clipped", 2, 1,
		ITEMS(ZONES("{'x': 1, 'width': 9, 'items': [" RED "]}, " COLUMN(7, BLUE))), 0,
		".r" },
	{ "zones on their own never restart", 2, 1,
		ITEMS(ZONES(COLUMN(0, RED "," BLUE) "," COLUMN(1, COLOR("lime", 3000)))), 3000,
		"bg" },
	{ "zones last as the longest does", 2, 1,
		ITEMS(ZONES(COLUMN(0, RED "," BLUE) "," COLUMN(1, COLOR("lime", 3000))) "," COLOR(
			"white", 500)),
		3000, "ww" },
	{ "zones start afresh each turn", 2, 1,
		ITEMS(ZONES(COLUMN(0, RED "," BLUE) "," COLUMN(1, COLOR("lime", 3000))) "," COLOR(
			"white", 500)),
		3500, "rg" },
	{ "wipe left", 4, 1, WITH("wipe", "left", RED "," BLUE), 1100, "rrrb" },
	{ "wipe down", 2, 4, WITH("wipe", "down", RED "," BLUE), 1300, "bb/bb/bb/rr" },
	{ "slide left", 4, 4, WITH("slide", "left", CORNERS "," CORNERS), 1100,
		"..gr/..../..../..yb" },
	{ "slide right", 4, 4, WITH("slide", "right", CORNERS "," CORNERS), 1100,
		"gr../..../..../yb.." },
	{ "slide up", 4, 4, WITH("slide", "up", CORNERS "," CORNERS), 1100, "..../..../b..y/r..g" },
	{ "slide down", 4, 4, WITH("slide", "down", CORNERS "," CORNERS), 1100,
		"b..y/r..g/..../...." },
	{ "across the loop's end", 4, 1, WITH("wipe", "right", RED "," BLUE), 2200, "rrbb" },
	{ "none at the very start", 4, 1, WITH("wipe", "right", RED "," BLUE), 200, "rrrr" },
	{ "none longer than its item", 4, 1, WITH("wipe", "right", RED "," COLOR("blue", 100)),
		1050, "bbrr" },
	{ "an item's own transition wins", 4, 1,
		WITH("wipe", "right",
			RED ", {'type': 'color', 'color': 'blue', 'transition': {'type': 'cut'}}"),
		1000, "bbbb" },
};

static void check_picture(void **state)
{
	const struct picture *row = *state;

	rehearsal_start(row->width, row->height);
	rehearsal_put(0, "main", row->playlist);
	assert_string_equal(rehearsal_spell(row->t_ms), row->want);
}

static void a_fade_mixes_and_then_the_wall_sleeps(void **state)
{
	rehearsal_start(2, 1);
	rehearsal_put(0, "main", WITH("fade", "left", RED "," COLOR("blue", 9000)));
	assert_int_equal(pixel_at(rehearsal_draw(1100), 0, 0), 0xbf0040);
	assert_int_equal(rehearsal.paint.next_us, rehearsal.paint.now_us + 1);
	assert_string_equal(rehearsal_spell(1400), "bb");
	assert_true(rehearsal.paint.next_us >= REHEARSAL_START_US + 9 * US_PER_S);
}

static void opacity_mixes_with_what_is_under(void **state)
{
	rehearsal_start(2, 1);
	rehearsal_put(0, "main",
		ITEMS(ZONES("{'items': [" RED "]}, {'x': 1, 'opacity': 25, 'items': [" BLUE "]}")));
	assert_int_equal(pixel_at(rehearsal_draw(0), 0, 0), 0xff0000);
	assert_int_equal(pixel_at(rehearsal_draw(0), 1, 0), 0xbf0040);
}

static void what_is_stored_reads_back_the_same(void **state)
{
	rehearsal_start(4, 4);
	rehearsal_put(0, "other", ITEMS(RED));
	rehearsal_put(0, "main",
		WITH("fade", "up",
			ZONES(COLUMN(1,
				CORNERS "," NESTED(
					"other"))) ", {'type': 'clock'},"
						   "{'type': 'countdown', 'to': '2027-01-01T07:00:00+07:00'}, {'type': 'pattern', 'pattern': 'walk'}"));

	const struct resource *stored = show_find(rehearsal.snapshot->show, KIND_PLAYLIST, "main");
	struct error err;
	struct resource *again = resource_create(KIND_PLAYLIST, "main", stored->document, &err);

	assert_ok(again, &err);
	assert_true(json_equal(again->document, stored->document));
	resource_release(again);
}

int main(void)
{
	tests_set_teardown(rehearsal_teardown);
	TEST_ROWS(check_picture, pictures);
	TEST(a_fade_mixes_and_then_the_wall_sleeps);
	TEST(opacity_mixes_with_what_is_under);
	TEST(what_is_stored_reads_back_the_same);
	return tests_run();
}
