#include "proto/wire/keys.h"

#include <string.h>
#include <sys/stat.h>
#include <zmq.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define HALF "0102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f20"

static const struct saved {
	const char *name, *text;
	bool readable;
} saved[] = {
	{ "as written", "lampwall-join-" HALF HALF "\n", true },
	{ "from Notepad", "\xef\xbb\xbflampwall-join-" HALF HALF "\r\n", true },
	{ "wrapped by mail", "  lampwall-join-" HALF "\n" HALF, true },
	{ "cut short", "lampwall-join-" HALF "\n", false },
	{ "too long", "lampwall-join-" HALF HALF "00", false },
	{ "a secret key instead", "lampwall-secret-" HALF, false },
	{ "empty", "", false },
};

static void check_saved(void **state)
{
	const struct saved *row = *state;
	const char *path = scratch_file("join.key", row->text, strlen(row->text));
	struct join_key key;
	struct error err;

	assert_int_equal(join_key_read(&key, path, &err), row->readable);
	if (row->readable)
		assert_int_equal(key.secret[31], 0x20);
	else
		assert_contains(err.message, "does not hold a join key. Copy");
}

static void a_pair_is_made_once_and_suits_zeromq(void **state)
{
	const char *path = scratch_path("node.key");
	char secret[41], derived[41], ours[41];
	struct key_pair first, second;
	struct stat status;
	struct error err;

	assert_ok(key_pair_load(&first, path, &err), &err);
	assert_ok(key_pair_load(&second, path, &err), &err);
	assert_memory_equal(&first, &second, sizeof first);
	assert_int_equal(stat(path, &status), 0);
	assert_int_equal(status.st_mode & 0777, 0600);

	zmq_curve_public(derived, zmq_z85_encode(secret, first.secret_key, KEY_SIZE));
	assert_string_equal(zmq_z85_encode(ours, first.public_key, KEY_SIZE), derived);
}

int main(void)
{
	TEST_ROWS(check_saved, saved);
	TEST(a_pair_is_made_once_and_suits_zeromq);
	return tests_run();
}
