#include "server/api/csv.h"

#include <string.h>

#include "proto/base/text.h"

/* Excel in East Asia takes the full-width forms too. */
static bool starts_formula(int32_t c)
{
	return c == '=' || c == '+' || c == '-' || c == '@' || c == 0xff1d || c == 0xff0b ||
		c == 0xff0d || c == 0xff20;
}

static bool needs_guard(const char *text)
{
	int32_t c = ' ';

	while (*text && (c == ' ' || c == '"' || c == 0xa0 || c == 0x3000 || text_is_control(c)))
		c = text_next(&text);
	return starts_formula(c);
}

static void put_text(FILE *file, const char *text)
{
	fputc('"', file);
	for (const char *at = text; *at; at++) {
		/* A spreadsheet that splits on another separator starts a cell within ours. */
		if ((at == text || strchr(";\t\r\n", at[-1])) && needs_guard(at))
			fputc('\'', file);
		if (*at == '"')
			fputc('"', file);
		fputc(*at, file);
	}
	fputc('"', file);
}

void csv_put_cell(FILE *file, const json_t *value)
{
	if (json_is_string(value))
		put_text(file, json_string_value(value));
	else if (json_is_integer(value))
		fprintf(file, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
}
