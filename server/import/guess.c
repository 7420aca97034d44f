#include "server/import/guess.h"

#include <string.h>

#include "proto/base/text.h"

#define SIGNS "\u00a0€£¥¢°©®™«»‘’“”„–—…•·×½²³§¿¡"
#define SCORE_COMMON 2
#define SCORE_USUAL 1
#define SCORE_RARE (-1)
#define SCORE_MISSPELLED (-4)

static bool within(int32_t code, int32_t first, int32_t last)
{
	return code >= first && code <= last;
}

static bool is_ascii_letter(int32_t code)
{
	return within(code, 'a', 'z') || within(code, 'A', 'Z');
}

static bool is_accented(int32_t code)
{
	return within(code, 0xc0, 0x17f) && code != 0xd7;
}

static bool is_latin(int32_t code)
{
	return is_ascii_letter(code) || is_accented(code);
}

/* Accents come among plain letters, and signs outside words. */
static bool fits_western(int32_t before, int32_t code, int32_t after)
{
	if (is_accented(code))
		return is_ascii_letter(before) || is_ascii_letter(after) ||
			!(is_accented(before) || is_accented(after));
	return !within(code, 0xa1, 0xbf) || code == 0xb4 || code == 0xb7 ||
		!(is_latin(before) && is_latin(after));
}

static bool is_thai_consonant(int32_t code)
{
	return within(code, 0xe01, 0xe2e);
}

/* A leading vowel needs a consonant after it; other vowels and the marks need one before. */
static bool fits_thai(int32_t before, int32_t code, int32_t after)
{
	bool on_consonant = is_thai_consonant(before), on_tone = within(before, 0xe48, 0xe4b);

	if (within(code, 0xe40, 0xe44))
		return is_thai_consonant(after);
	if (code == 0xe30)
		return on_consonant || on_tone || before == 0xe32;
	if (code == 0xe32 || code == 0xe33)
		return on_consonant || on_tone;
	if (within(code, 0xe31, 0xe3a) || code == 0xe47)
		return on_consonant;
	if (within(code, 0xe48, 0xe4e))
		return on_consonant || before == 0xe31 || within(before, 0xe34, 0xe39);
	if (is_thai_consonant(code)) /* alone, it is more likely a Western sign */
		return within(before, 0xe01, 0xe4e) || within(after, 0xe01, 0xe4e) || after == '.';
	return true;
}

static bool is_arabic(int32_t code)
{
	return within(code, 0x621, 0x6d2);
}

static bool fits_arabic(int32_t before, int32_t code, int32_t after)
{
	if (is_arabic(code))
		return !is_latin(before) && !is_latin(after);
	if (within(code, 0xa1, 0x17f))
		return !is_arabic(before) || !is_arabic(after);
	return true;
}

const struct code_page code_pages[] = {
	{ "windows-1252", "éèàáíóúñçãäöüßåøæêÉÄÖÜ" SIGNS, "âëìîïòôõùûœðþýºªÀÁÂÃÅÆÇÈÊÍÑÓÔÕØÚŒ´µ±¼¾",
		fits_western },
	{ "windows-874", "กขคงจชดตทนบปพมยรลวสหอะัาำิีืุูเแโใไ็่้์",
		"ฉซญฐณถธผฝฟภศษฮฤฎฏฒึ๊๋ๆฯ฿๐๑๒๓๔๕๖๗๘๙\u00a0€‘’“”–—…•", fits_thai },
	{ "windows-1256", "ابتدرسشعفقكکلمنهويخزحجآةگپ،\u200c",
		"ثذصضطظغچژءأإئؤىًَُِّ؟؛ـ\u200e\u200f" SIGNS, fits_arabic },
	{ 0 },
};

static int score_of(const struct code_page *page, const char *character, size_t size)
{
	if (memmem(page->common, strlen(page->common), character, size))
		return SCORE_COMMON;
	return memmem(page->usual, strlen(page->usual), character, size) ? SCORE_USUAL : SCORE_RARE;
}

double guess_score(const struct code_page *page, const char *text)
{
	double sum = 0, count = 0;

	for (int32_t before = ' '; *text;) {
		const char *character = text;
		int32_t code = text_next(&text);
		const char *rest = text;

		if (code >= 0x80) {
			sum += page->fits(before, code, text_next(&rest))
				? score_of(page, character, text - character)
				: SCORE_MISSPELLED;
			count++;
		}
		before = code;
	}
	return count ? sum / count : 0;
}
