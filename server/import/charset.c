#include "server/import/charset.h"

#include <ctype.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uchardet.h>

#include "proto/base/text.h"
#include "server/import/guess.h"

#define SAVE_AS_TEXT "Save it as CSV or plain text, in UTF-8."
#define NAME_IT "Save it as UTF-8, or name its encoding, such as ?charset=windows-874."
#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define DOS_END_OF_FILE '\x1a'

static const struct mark {
	const char *bytes;
	size_t size;
	const char *charset, *seems;
} marks[] = {
	{ BYTE_ORDER_MARK, 3, .charset = "utf-8" },
	{ "\xff\xfe\0\0", 4, .charset = "utf-32le" },
	{ "\0\0\xfe\xff", 4, .charset = "utf-32be" },
	{ "\xff\xfe", 2, .charset = "utf-16le" },
	{ "\xfe\xff", 2, .charset = "utf-16be" },
	{ "PK\x03\x04", 4, .seems = "a workbook, a document or a ZIP archive" },
	{ "\xd0\xcf\x11\xe0", 4, .seems = "an Excel or Word file" },
	{ "%PDF-", 5, .seems = "a PDF document" },
	{ "{\\rtf", 5, .seems = "rich text (RTF)" },
};

static const struct mark *mark_of(struct bytes file)
{
	for (const struct mark *mark = marks; mark < marks + ARRAY_LEN(marks); mark++)
		if (file.size >= mark->size && memcmp(file.data, mark->bytes, mark->size) == 0)
			return mark;
	return NULL;
}

struct converted {
	char *text; /* as far as it went; NULL if iconv does not know the charset */
	size_t length;
	bool whole;
};

static struct converted convert(struct bytes file, const char *charset)
{
	/* An empty name means the locale's, and a slash starts iconv's own options. */
	if (!charset[0] || strchr(charset, '/'))
		return (struct converted){ 0 };

	iconv_t converter = iconv_open("UTF-8", charset);

	if ((intptr_t)converter == -1)
		return (struct converted){ 0 };

	size_t room = 4 * file.size;
	char *text = xcalloc(room + 1, 1), *in = (char *)file.data, *out = text;
	bool whole = iconv(converter, &in, &file.size, &out, &room) != (size_t)-1;

	iconv(converter, NULL, NULL, &out, &room); /* some hold a letter back for its accent */
	iconv_close(converter);
	return (struct converted){ text, out - text, whole };
}

/* Without a mark, UTF-16 shows by the high bytes of ASCII, Arabic and Thai: control codes. */
static const char *wide_charset(struct bytes file)
{
	size_t controls[2] = { 0 };

	for (size_t i = 0; i < file.size; i++)
		controls[i % 2] += file.data[i] < '\t' || file.data[i] == 0x0e;
	if (file.size % 2 || MAX(controls[0], controls[1]) * 16 <= file.size)
		return NULL;
	return controls[1] > controls[0] ? "utf-16le" : "utf-16be";
}

/* UTF-8 with a few bad bytes is damaged, and reading it as a code page would garble the rest. */
static bool is_mostly_utf8(struct bytes file)
{
	char *copy = memcpy(xcalloc(file.size + 1, 1), file.data, file.size);
	size_t good = 0, bad = 0;

	for (const char *next = copy; *next;) {
		int32_t code = text_next(&next);

		good += code >= 0x80;
		bad += code < 0;
	}
	free(copy);
	return good >= 2 * bad;
}

/* The code page whose reading is plausible, and more so than any different reading. */
static const char *likeliest_code_page(struct bytes file)
{
	const char *name = NULL;
	char *best_text = NULL;
	double best = GUESS_PLAUSIBLE;

	for (const struct code_page *page = code_pages; page->name; page++) {
		struct converted got = convert(file, page->name);
		double score = got.whole ? guess_score(page, got.text) : 0;

		if (score > best) {
			free(best_text);
			best_text = xstrdup(got.text);
			best = score;
			name = page->name;
		} else if (score == best && got.whole && best_text &&
			strcmp(got.text, best_text) != 0) {
			name = NULL;
		}
		free(got.text);
	}
	free(best_text);
	return name;
}

static void set_name(struct charset *charset, const char *name)
{
	snprintf(charset->name, sizeof charset->name, "%s", name);
	for (char *c = charset->name; *c; c++)
		*c = (char)tolower((unsigned char)*c);
}

/* uchardet knows many more encodings than we score, but needs a few lines to be right. */
static bool ask_uchardet(struct bytes file, struct charset *charset)
{
	uchardet_t detector = uchardet_new();

	uchardet_handle_data(detector, (const char *)file.data, file.size);
	uchardet_data_end(detector);
	set_name(charset, uchardet_get_charset(detector));
	uchardet_delete(detector);
	return charset->name[0];
}

static bool choose(struct bytes file, const char *wanted, struct charset *used, struct error *err)
{
	const struct mark *mark = mark_of(file);

	if (mark && mark->seems)
		return error_set(err, ERROR_UNSUPPORTED, "The file seems to be %s. " SAVE_AS_TEXT,
			mark->seems);

	const char *name = mark ? mark->charset : wanted;

	if (!name)
		name = wide_charset(file);
	if (!name && is_mostly_utf8(file))
		name = "utf-8";
	used->guessed = !mark && !wanted && !(name && strcmp(name, "utf-8") == 0);
	if (!name)
		name = likeliest_code_page(file);
	if (name)
		set_name(used, name);
	return name || ask_uchardet(file, used) ||
		error_set(err, ERROR_INVALID,
			"The file is not UTF-8, and its encoding is unclear. " NAME_IT);
}

/* Drops the marks too, of which files joined together have several. Returns the last line. */
static int unify_line_ends(struct converted *got)
{
	char *out = got->text, *end = got->text + got->length;
	int line = 1;

	if (end > out && end[-1] == DOS_END_OF_FILE)
		end--;
	for (const char *in = got->text; in < end; in++) {
		if (strncmp(in, BYTE_ORDER_MARK, 3) == 0) {
			in += 2;
		} else if (in[0] != '\r' || in[1] != '\n') {
			*out = (char)(*in == '\r' ? '\n' : *in);
			line += *out++ == '\n';
		}
	}
	*out = '\0';
	got->length = out - got->text;
	return line;
}

static bool tidy(struct converted *got, const char *charset, struct error *err)
{
	int line = unify_line_ends(got);

	if (strlen(got->text) != got->length)
		return error_set(err, ERROR_UNSUPPORTED, "The file is not text. " SAVE_AS_TEXT);
	return (got->whole && text_is_valid(got->text)) ||
		error_set_line(err, ERROR_INVALID, line,
			"Line %d has bytes that are not %s. " NAME_IT, line, charset);
}

char *charset_decode(struct bytes file, const char *wanted, struct charset *used, struct error *err)
{
	if (!file.data)
		file.data = (const uint8_t *)"";
	if (!choose(file, wanted, used, err))
		return NULL;

	struct converted got = convert(file, used->name);

	if (!got.text) {
		error_format(err, ERROR_UNKNOWN_NAME,
			"The charset \"%s\" is unknown. Use a name such as utf-8, windows-874, "
			"windows-1252 or windows-1256.",
			used->name);
		error_add_text(err, "parameter", "charset");
		error_add_text(err, "kind", "charset");
	} else if (tidy(&got, used->name, err)) {
		return got.text;
	}
	free(got.text);
	return NULL;
}
