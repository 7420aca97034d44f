/* Bytes and time in; lines, pictures and faults out. */
#include "server/frontends/serial/parser.h"

#include <stdio.h>
#include <string.h>

#include "proto/base/text.h"
#include "tests/support/test.h"

#define GAP 100
#define SILENCE '~'

static const struct row {
	const char *name;
	struct bytes sent;
	const char *want;
} rows[] = {
	{ "every line ending", BYTES("a\nb\r\nc\r\r\n"), "<a><b><c>" },
	{ "a byte-order mark", BYTES("\xef\xbb\xbfไทย\n"), "<ไทย>" },
	{ "glitches before a line", BYTES("\0\xff\xfe\x01hi\n"), "<hi>" },
	{ "noise within a line", BYTES("h\0i\nh\x1bi\nok\n"), "(The line has)(The line has)<ok>" },
	{ "a Thai code page is not cut to its digits", BYTES("\xc3\xd2\xa4\xd2 50\n"),
		"(The line has)" },
	{ "half a line", BYTES("hal~next\n"), "(The message )<next>" },
	{ "silence between lines", BYTES("~a\n~~b\n"), "<a><b>" },
	{ "cancelling", BYTES("x\x80\0\x18ok\n"), "<ok>" },
	{ "STX and ETX frame a line", BYTES("\2a\3\2b\3\r\n\2c\r\n\3x\3ok\n"), "<a><b><c><ok>" },
	{ "rubbing out a whole character", BYTES("\bกข\x7f\tx\n"), "<ก x>" },
	{ "a picture holds any byte", BYTES("!bytes 4:\n\0\x18\r\r\nok\n"), "[0a00180d]<ok>" },
	{ "half a picture", BYTES("!bytes 4:ab~ok\n"), "(The message )<ok>" },
	{ "a picture past its count", BYTES("!bytes 2:abcd\nok\n"), "(The picture )<ok>" },
	{ "a count out of range", BYTES("!bytes 99999:\n"), "<!bytes 99999:>" },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	struct parser parser = { .gap_ns = GAP };
	char got[256] = "";
	FILE *out = fmemopen(got, sizeof got, "w");
	int64_t now_ns = 0;

	for (const uint8_t *byte = row->sent.data; byte < row->sent.data + row->sent.size; byte++) {
		assert_null(parser_wait(&parser, now_ns += GAP - 1).fault);

		struct parsed parsed = *byte == SILENCE ? parser_wait(&parser, ++now_ns)
							: parser_take(&parser, *byte, now_ns);

		if (parsed.line)
			fprintf(out, "<%s>", parsed.line);
		if (parsed.fault)
			fprintf(out, "(%.12s)", parsed.fault);
		for (size_t i = 0; i < parsed.picture.size; i++)
			fprintf(out, "%s%02x%s", i ? "" : "[", parsed.picture.data[i],
				i + 1 < parsed.picture.size ? "" : "]");
	}
	fclose(out);
	assert_string_equal(got, row->want);
}

static struct parsed send(struct parser *parser, const char *text)
{
	struct parsed parsed = { 0 };

	for (; *text; text++)
		parsed = parser_take(parser, *text, 0);
	return parsed;
}

static void an_endless_line_is_refused_once(void **state)
{
	struct parser parser = { .gap_ns = GAP };

	for (int i = 0; i < 2 * PARSER_MAX_LINE; i++)
		assert_null(send(&parser, ":").fault);
	assert_contains(send(&parser, "\n").fault, "too long");
	assert_string_equal(send(&parser, "ok\n").line, "ok");
}

static void no_noise_outlasts_a_silence(void **state)
{
	struct parser parser = { .gap_ns = GAP };
	uint64_t seed = 1;

	for (int round = 0; round < 2000; round++) {
		send(&parser, round % 2 ? "!bytes 256:" : "");
		for (int i = seeded_between(&seed, 0, 400); i > 0; i--) {
			const char *line = parser_take(&parser, seeded_next(&seed), 0).line;

			assert_true(!line || (*line && text_is_valid(line)));
		}
		parser_wait(&parser, GAP);
		assert_string_equal(send(&parser, "ok\n").line, "ok");
	}
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	TEST(an_endless_line_is_refused_once);
	TEST(no_noise_outlasts_a_silence);
	return tests_run();
}
