#include "proto/base/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

int32_t text_next(const char **text)
{
	static const int32_t smallest[] = { 0, 0x80, 0x800, 0x10000 };
	const uint8_t *bytes = (const uint8_t *)(*text)++;

	if (bytes[0] < 0x80)
		return bytes[0];
	if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
		return -1;

	int more = 1 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
	int32_t code = bytes[0] & (0x3f >> more);

	for (int i = 1; i <= more; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return -1;
		code = code << 6 | (bytes[i] & 0x3f);
	}
	if (code < smallest[more] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return -1;
	*text += more;
	return code;
}

bool text_is_valid(const char *text)
{
	while (*text)
		if (text_next(&text) < 0)
			return false;
	return true;
}

size_t text_length(const char *text)
{
	size_t length = 0;

	for (; *text; length++)
		text_next(&text);
	return length;
}

void text_mend(char *text)
{
	for (const char *next = text; *next;)
		if (text_next(&next) < 0)
			text[next - text - 1] = '?';
}

bool text_is_control(int32_t code_point)
{
	return code_point < 0x20 || (code_point >= 0x7f && code_point < 0xa0) ||
		code_point == 0x2028 || code_point == 0x2029;
}

bool text_to_int(const char *text, int64_t *value)
{
	char *end;

	if (!isdigit((unsigned char)text[text[0] == '-']))
		return false;
	errno = 0;
	*value = strtoll(text, &end, 10);
	return errno == 0 && *end == '\0';
}

bool name_check(const char *name, struct error *err)
{
	size_t length = text_length(name);

	if (length < 1 || length > NAME_MAX_CHARS)
		return error_set(err, ERROR_BAD_NAME, "The name has %zu characters. Use 1 to %d.",
			       length, NAME_MAX_CHARS) ||
			error_add_range(err, 1, NAME_MAX_CHARS);
	if (!text_is_valid(name))
		return error_set(err, ERROR_BAD_NAME,
			"The name \"%s\" is not UTF-8. Send it as UTF-8.", name);
	for (const char *next = name; *next;) {
		int32_t code = text_next(&next);

		if (text_is_control(code))
			return error_set(err, ERROR_BAD_NAME,
				"The name holds the control character U+%04X. Remove it.", code);
	}
	if (strchr(name, '/') || strcmp(name, ".") == 0 || strcmp(name, "..") == 0)
		return error_set(err, ERROR_BAD_NAME,
			"The name \"%s\" would read as a path. Use one with no \"/\" that is not "
			"\".\" or \"..\".",
			name);
	if (name[0] == ' ' || name[strlen(name) - 1] == ' ')
		return error_set(err, ERROR_BAD_NAME,
			"The name \"%s\" starts or ends with a space. Remove it.", name);
	return true;
}
