#include "server/text/fonts.h"

#include <stdlib.h>
#include <string.h>

#include "server/text/face.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static const struct choice {
	const char *name;
	enum preference kind;
	uint32_t code;
	const char *family;
} choices[] = {
	{ "smooth Latin", PREFER_OUTLINES, 'a', "Noto Sans" },
	{ "smooth Thai", PREFER_OUTLINES, U'ส', "Noto Sans Thai" },
	{ "smooth Persian", PREFER_OUTLINES, U'پ', "Noto Sans Arabic" },
	{ "smooth emoji", PREFER_OUTLINES, U'😀', "DejaVu Sans" },
	{ "colour emoji", PREFER_COLOR, U'😀', "Noto Color Emoji" },
	{ "pixel Latin", PREFER_GRID, 'a', "Unifont" },
	{ "pixel Chinese", PREFER_GRID, U'好', "Unifont" },
};

static void check_choice(void **state)
{
	const struct choice *row = *state;
	struct error err;
	struct fonts *fonts = fonts_create(&err);

	assert_ok(fonts, &err);
	fonts_lock(fonts);
	assert_string_equal(
		fonts_face_for(fonts, row->kind, row->code)->outlines->family_name, row->family);
	fonts_unlock(fonts);
	fonts_destroy(fonts);
}

static int brightest_of(struct face *face, uint32_t index, bool one_bit)
{
	struct glyph *glyph = glyph_load(face, index, (struct cut){ 11, 1, one_bit });
	struct image *canvas = image_create(64, 64);
	int brightest = 0;

	glyph_draw(glyph, canvas, 32, 32, (struct rgb){ 255, 255, 255 });
	for (int i = 0; i < 64 * 64; i++)
		brightest = MAX(brightest, *image_at(canvas, i % 64, i / 64));
	image_destroy(canvas);
	glyph_unref(glyph);
	return brightest;
}

/* This font has its letters' dots as glyphs of their own. */
static void a_faint_dot_is_lit_at_one_bit(void **state)
{
	struct error err;
	struct fonts *fonts = fonts_create(&err);
	int faint = 0;

	assert_ok(fonts, &err);

	struct face *face = fonts_face_for(fonts, PREFER_OUTLINES, U'پ');

	for (long index = 0; index < face->outlines->num_glyphs; index++) {
		int shade = brightest_of(face, index, false);

		if (shade >= 64 && shade < 128) {
			assert_int_equal(brightest_of(face, index, true), 255);
			faint++;
		}
	}
	assert_true(faint > 0);
	fonts_destroy(fonts);
}

static void no_fonts_names_the_package(void **state)
{
	const char *config = "<fontconfig><cachedir prefix='relative'>.</cachedir></fontconfig>";
	struct error err;

	setenv("FONTCONFIG_FILE", scratch_file("fonts.conf", config, strlen(config)), 1);

	struct fonts *fonts = fonts_create(&err);

	unsetenv("FONTCONFIG_FILE");
	assert_null(fonts);
	assert_contains(err.message, "fonts-unifont");
	fonts_destroy(fonts);
}

int main(void)
{
	TEST_ROWS(check_choice, choices);
	TEST(a_faint_dot_is_lit_at_one_bit);
	TEST(no_fonts_names_the_package);
	return tests_run();
}
