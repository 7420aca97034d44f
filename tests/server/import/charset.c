#include "server/import/charset.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

/* Each line is saved alone, and then all together. */
static const struct sample {
	const char *name, *charset, *lines;
} samples[] = {
	{ "Thai", "windows-874",
		"สวัสดี\nปิด\nเปิด\nทางออก\nห้ามเข้า\nลดราคา 50%\nยินดีต้อนรับ\nน้ำ\nคิวที่ 5\nฟรี WiFi\nขาย\nรวม\n" },
	{ "Persian and Arabic", "windows-1256",
		"سلام\nخروج\nباز است\nخوش آمديد\nتابلو روان\nفروش ويژه\nمرحبا\nپارکينگ\nنان\nمغلق\n" },
	{ "Western", "windows-1252",
		"Café\nGrüße\n5 €\n£5\n21 °C\n¡Mañana!\nà côté\nPromoção\nIt’s “on”\nÖppet\nÉté\nSmørrebrød\n" },
	{ "Russian", "windows-1251",
		"Добро пожаловать в наш магазин, сегодня скидки на все товары\n" },
	{ "Japanese", "shift_jis", "いらっしゃいませ。本日はご来店ありがとうございます。\n" },
	{ "UTF-16LE with no mark", "utf-16le", "สวัสดี\nسلام\nOpen\n" },
	{ "UTF-16BE with no mark", "utf-16be", "สวัสดี\nسلام\nOpen\n" },
};

static void assert_guessed(const char *charset, const char *text, size_t length)
{
	char saved[1024], *in = (char *)text, *out = saved;
	size_t left = length, room = sizeof saved;
	iconv_t converter = iconv_open(charset, "UTF-8");
	struct charset used;
	struct error err;

	assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
	iconv_close(converter);

	char *got =
		charset_decode((struct bytes){ (uint8_t *)saved, out - saved }, NULL, &used, &err);

	if (!got || strlen(got) != length || memcmp(got, text, length) != 0)
		fail_now("%.*s gave %s", (int)length, text, got ? got : err.message);
	assert_string_equal(used.name, charset);
	assert_true(used.guessed);
	free(got);
}

static void check_sample(void **state)
{
	const struct sample *row = *state;

	for (const char *line = row->lines; *line; line += strcspn(line, "\n") + 1)
		assert_guessed(row->charset, line, strcspn(line, "\n") + 1);
	assert_guessed(row->charset, row->lines, strlen(row->lines));
}

static const struct file {
	const char *name;
	struct bytes bytes;
	const char *wanted, *text, *says;
} files[] = {
	{ "every line end", BYTES("a\r\nb\rc\n\x1a"), .text = "a\nb\nc\n" },
	{ "a mark", BYTES("\xef\xbb\xbfน"), .text = "น" },
	{ "UTF-16 with a mark", BYTES("\xff\xfe\x19\x0e\r\0\n\0"), .text = "น\n" },
	{ "a named charset", BYTES("Caf\xe9"), "Windows-1251", .text = "Cafй" },
	{ "a mark outranks a name", BYTES("\xef\xbb\xbfน"), "windows-874", .text = "น" },
	{ "an unknown charset", BYTES("a"), "klingon", .says = "\"klingon\" is unknown" },
	{ "iconv's options", BYTES("a\xff"), "utf-8//IGNORE", .says = "is unknown" },
	{ "the wrong charset", BYTES("a\r\nCaf\xe9s"), "utf-8", .says = "Line 2 has bytes" },
	{ "damaged UTF-8", BYTES("สวัสดี\n\n\xff"), .says = "Line 3 has bytes that are not utf-8" },
	{ "a workbook", BYTES("PK\x03\x04"), .says = "workbook" },
	{ "a NUL", BYTES("hello\0there"), .says = "not text" },
};

static void check_file(void **state)
{
	const struct file *row = *state;
	struct charset used;
	struct error err;
	char *got = charset_decode(row->bytes, row->wanted, &used, &err);

	if (row->says) {
		assert_null(got);
		assert_contains(err.message, row->says);
		return;
	}
	assert_ok(got, &err);
	assert_string_equal(got, row->text);
	assert_false(used.guessed);
	free(got);
}

int main(void)
{
	TEST_ROWS(check_sample, samples);
	TEST_ROWS(check_file, files);
	return tests_run();
}
