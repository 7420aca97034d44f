#include "proto/os/settings.h"

#include <string.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define TIMES_8(text) text text text text text text text text

struct values {
	const char *name;
	int scans;
	bool quiet;
	struct setting_list peers;
};

static const struct setting table[] = {
	{ "name", "NAME", "", "a", SETTING_TEXT, offsetof(struct values, name), 0, 0 },
	{ "scans", "N", "", "1", SETTING_NUMBER, offsetof(struct values, scans), 1, 9 },
	{ "quiet", NULL, "", NULL, SETTING_SWITCH, offsetof(struct values, quiet), 0, 0 },
	{ "peer", "NAME", "", NULL, SETTING_LIST, offsetof(struct values, peers), 0, 0 },
};
static const struct program_settings program = { "sign", "", table, ARRAY_LEN(table) };

static const struct row {
	const char *name;
	char *flags[4];
	const char *file;
	struct values want;
	const char *complaint;
} rows[] = {
	{ "defaults", .want = { "a", 1, .quiet = false } },
	{ "both spellings", { "--name", "b", "--scans=3", "--quiet" },
		.want = { "b", 3, .quiet = true } },
	{ "a flag wins over the file", { "--scans", "2" }, "scans = 5\nname = c\n",
		.want = { "c", 2, .quiet = false } },
	{ "a file from Notepad", .file = "\xef\xbb\xbf# sign\r\nName = \"c d\"\r\n  quiet = On\r\n",
		.want = { "c d", 1, .quiet = true } },
	{ "CR line ends", .file = "# sign\rname = c\rscans = 4\r",
		.want = { "c", 4, .quiet = false } },
	{ "a quoted #", .file = "name = \"sign #2\"\n", .want = { "sign #2", 1, .quiet = false } },
	{ "a repeated flag, in place of the file's", { "--peer", "x", "--peer=y" }, "peer = z\n",
		.want = { "a", 1, .peers = { { "x", "y" }, 2 } } },
	{ "a repeated line", .file = "peer = x\npeer = y\n",
		.want = { "a", 1, .peers = { { "x", "y" }, 2 } } },
	{ "too many repeats", .file = TIMES_8(TIMES_8("peer = x\n")) "peer = y\n",
		.complaint = "line 65: peer is given more than 64 times" },
	{ "a # that may be a comment", .file = "\r\nname = c  # checked\r\n",
		.complaint = "line 2: name is \"c  # checked\", where # may start a comment" },
	{ "an unknown flag", { "--nmae" }, .complaint = "no flag \"--nmae\". See sign --help." },
	{ "a bare word", { "x" }, .complaint = "no flag \"x\"" },
	{ "a missing value", { "--name", "--quiet" }, .complaint = "Write --name NAME." },
	{ "a number out of range", { "--scans", "10" },
		.complaint = "--scans is \"10\". Use a whole number from 1 to 9." },
	{ "an unknown setting", .file = "\ncolour = red\n",
		.complaint = "line 2: There is no setting \"colour\"" },
	{ "a line that is no setting", .file = "scans\n", .complaint = "line 1: Write it as" },
	{ "a file in a code page", .file = "name = \xe9\n", .complaint = "Save it as UTF-8" },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	char *argv[8] = { "sign" };
	struct values got = { 0 };
	struct error err;
	int argc = 1;

	for (size_t i = 0; i < ARRAY_LEN(row->flags) && row->flags[i]; i++)
		argv[argc++] = row->flags[i];
	if (row->file) {
		argv[argc++] = "--config";
		argv[argc++] = (char *)scratch_file("sign.ini", row->file, strlen(row->file));
	}

	enum settings_outcome outcome = settings_read(&program, &got, argc, argv, &err);

	if (row->complaint) {
		assert_int_equal(outcome, SETTINGS_REFUSED);
		assert_contains(err.message, row->complaint);
		return;
	}
	assert_ok(outcome == SETTINGS_RUN, &err);
	assert_string_equal(got.name, row->want.name);
	assert_int_equal(got.scans, row->want.scans);
	assert_int_equal(got.quiet, row->want.quiet);
	assert_int_equal(got.peers.count, row->want.peers.count);
	for (size_t i = 0; i < got.peers.count; i++)
		assert_string_equal(got.peers.at[i], row->want.peers.at[i]);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	return tests_run();
}
