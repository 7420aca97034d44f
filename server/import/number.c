#include "server/import/number.h"

#include <stdlib.h>
#include <string.h>

#include "proto/base/text.h"

#define DIGITS "0123456789"
#define ARABIC_DECIMAL_SIGN 0x66b
#define MINUS_SIGN 0x2212

static char to_ascii(int32_t code)
{
	static const int32_t zeros[] = { 0x660, 0x6f0, 0x966, 0xe50, 0xff10 };

	for (size_t i = 0; i < ARRAY_LEN(zeros); i++)
		if (code >= zeros[i] && code <= zeros[i] + 9)
			return DIGITS[code - zeros[i]];
	if (code == ',' || code == ARABIC_DECIMAL_SIGN)
		return '.';
	if (code == MINUS_SIGN)
		return '-';
	return (char)(code < 0x80 ? code : '?');
}

const char *number_read(const char *text, bool point_is_decimal, double *value)
{
	char plain[40] = "", *end;
	const char *next = text;

	for (size_t i = 0; *next && i < sizeof plain - 1; i++)
		plain[i] = to_ascii(text_next(&next));

	double number = strtod(plain, &end);

	if (*next || end == plain || *end || plain[strspn(plain, DIGITS "+-.eE")])
		return "Use a number such as 5 or 2.5, with no unit or thousands separator.";

	const char *digits = plain + strspn(plain, "+-");
	size_t whole = strspn(digits, DIGITS);

	if (whole >= 1 && whole <= 3 && digits[0] != '0' && digits[whole] == '.' &&
		strspn(digits + whole + 1, DIGITS) == 3 && !digits[whole + 4] &&
		strpbrk(text, point_is_decimal ? "," : ",."))
		return "That could be thousands or a fraction. Leave out the separator, or use "
		       "more or fewer than three decimals.";
	*value = number;
	return NULL;
}
