#include "server/render/text/fonts.h"

#include <stdlib.h>
#include <string.h>

#include "server/render/text/face.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static const struct choice {
	const char *name;
	enum font_kind kind;
	uint32_t code;
	const char *family;
} choices[] = {
	{ "smooth Latin", FONT_SMOOTH, 'a', "Noto Sans" },
	{ "smooth Thai", FONT_SMOOTH, U'ส', "Noto Sans Thai" },
	{ "smooth Persian", FONT_SMOOTH, U'پ', "Noto Sans Arabic" },
	{ "smooth emoji", FONT_SMOOTH, U'😀', "DejaVu Sans" },
	{ "pixel Latin", FONT_PIXEL, 'a', "Unifont" },
	{ "pixel Chinese", FONT_PIXEL, U'好', "Unifont" },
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
	TEST(no_fonts_names_the_package);
	return tests_run();
}
