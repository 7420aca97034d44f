#include "server/link/admission.h"

#include <stdio.h>

#include "tests/support/test.h"

#define KEY(digit) #digit "000000000000000000000000000000000000000000000000000000000000000"

static const struct join_key join_key = { .secret = { 7 } };
static const uint8_t wrong_secret[KEY_SIZE] = { 8 };

/* The node "old" has joined with key 1. */
static const struct row {
	const char *name, *node, *key;
	const uint8_t *secret;
	int version, width;
	const char *complaint;
} rows[] = {
	{ "a new node with the secret", "new", KEY(2), join_key.secret, LINK_VERSION, 64, NULL },
	{ "a known node needs no secret", "old", KEY(1), wrong_secret, LINK_VERSION, 64, NULL },
	{ "a known key gets no second name", "new", KEY(1), wrong_secret, LINK_VERSION, 64,
		"join key" },
	{ "a stranger learns no names", "old", KEY(2), wrong_secret, LINK_VERSION, 64, "join key" },
	{ "a taken name", "old", KEY(2), join_key.secret, LINK_VERSION, 64, "bound to another" },
	{ "a newer node", "new", KEY(2), join_key.secret, LINK_VERSION + 1, 64,
		"Upgrade the server" },
	{ "an older node", "new", KEY(2), join_key.secret, LINK_VERSION - 1, 64,
		"Upgrade the node" },
	{ "a board of no size", "new", KEY(2), join_key.secret, LINK_VERSION, 0, "width is 0" },
	{ "a name that is a path", "a/b", KEY(2), join_key.secret, LINK_VERSION, 64, "as a path" },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	struct hello hello = { LINK_VERSION, "old", { join_key.secret, KEY_SIZE }, .width = 8,
		.height = 8 };
	struct show *show = show_draft(NULL);
	struct error err;

	assert_ok(show_put(show, admission_judge(show, &join_key, &hello, KEY(1), &err)), &err);
	snprintf(hello.name, sizeof hello.name, "%s", row->node);
	hello.secret.data = row->secret;
	hello.version = row->version;
	hello.width = row->width;

	struct resource *node = admission_judge(show, &join_key, &hello, row->key, &err);

	assert_int_equal(node != NULL, !row->complaint);
	if (row->complaint)
		assert_contains(err.message, row->complaint);
	resource_release(node);
	show_destroy(show);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	return tests_run();
}
