#include "proto/wire/standby.h"

#include <stdlib.h>
#include <string.h>

#include "proto/pixel/tile.h"
#include "tests/support/test.h"

/* Picture n is filled with n. The instants end with -1. */
static struct standby_draft draft_of(const int64_t *instants_us)
{
	struct standby_draft draft = { 0 };
	struct image *picture = image_create(8, 4);

	for (uint8_t n = 0; instants_us[n] >= 0; n++) {
		image_fill(picture, (struct rgb){ n, n, n });
		standby_append(&draft, picture, instants_us[n]);
	}
	image_destroy(picture);
	return draft;
}

static const int64_t three[] = { 0, 10, 30, -1 };

static const struct seek {
	const char *name;
	int64_t offset_ns;
	uint8_t picture;
	int64_t until_ns;
} seeks[] = {
	{ "the start", 0, 0, 10000 },
	{ "just before a change", 9999, 0, 10000 },
	{ "on a change", 10000, 1, 30000 },
	{ "the last lasts to the end", 45000, 2, 50000 },
};

static void check_seek(void **state)
{
	const struct seek *row = *state;
	struct standby_draft draft = draft_of(three);
	struct image *picture = image_create(8, 4);
	struct error err;
	struct standby *loop = standby_open(fmemopen(draft.data, draft.size, "r"), &err);
	struct coded_image coded;
	int64_t until_ns = 50000;

	assert_ok(loop && standby_read(loop, row->offset_ns, &coded, &until_ns, &err) &&
			tile_decode(picture, coded.codec, coded.data, &err),
		&err);
	assert_int_equal(picture->pixels[0], row->picture);
	assert_int_equal(until_ns, row->until_ns);
	assert_int_equal(standby_id_of(loop), standby_id((struct bytes){ draft.data, draft.size }));
	standby_close(loop);
	image_destroy(picture);
	free(draft.data);
}

static const struct disorder {
	const char *name;
	int64_t instants_us[4];
} disorders[] = {
	{ "no picture at the start", { 5, -1 } },
	{ "two at one instant", { 0, 5, 5, -1 } },
	{ "one past the longest loop", { 0, STANDBY_MAX_US, -1 } },
};

static void check_disorder(void **state)
{
	const struct disorder *row = *state;
	struct standby_draft draft = draft_of(row->instants_us);
	struct error err;

	assert_false(standby_check((struct bytes){ draft.data, draft.size }, &err));
	assert_contains(err.message, "out of turn");
	free(draft.data);
}

static void a_file_can_only_end_after_a_picture(void **state)
{
	struct standby_draft draft = draft_of(three);
	struct error err;
	int whole = 0;

	for (size_t size = 0; size <= draft.size; size++)
		whole += standby_check((struct bytes){ draft.data, size }, &err);
	assert_int_equal(whole, 3);
	memset(draft.data + strlen(STANDBY_MAGIC), 0xff, 4);
	assert_false(standby_check((struct bytes){ draft.data, draft.size }, &err));
	assert_contains(err.message, "cut short at byte 16");
	free(draft.data);
}

static void any_damage_is_refused_or_changes_the_id(void **state)
{
	struct standby_draft draft = draft_of(three);
	int64_t id = standby_id((struct bytes){ draft.data, draft.size });
	struct error err;

	for (size_t bit = 0; bit < 8 * draft.size; bit++) {
		draft.data[bit / 8] ^= 1 << bit % 8;

		struct standby *loop = standby_open(fmemopen(draft.data, draft.size, "r"), &err);

		assert_true(!loop || standby_id_of(loop) != id);
		standby_close(loop);
		draft.data[bit / 8] ^= 1 << bit % 8;
	}
	free(draft.data);
}

int main(void)
{
	TEST_ROWS(check_seek, seeks);
	TEST_ROWS(check_disorder, disorders);
	TEST(a_file_can_only_end_after_a_picture);
	TEST(any_damage_is_refused_or_changes_the_id);
	return tests_run();
}
