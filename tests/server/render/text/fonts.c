#include "server/render/text/fonts.h"

#include <stdlib.h>
#include <string.h>

#include "server/render/text/face.h"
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
