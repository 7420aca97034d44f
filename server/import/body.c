#include "server/import/body.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#define DEPTH_MAX 64
/* Parsed, each takes a hundred times the bytes that it can be written in. */
#define CONTAINERS_MAX 30000
#define VALUES_MAX 400000

/* JSON starts with an ASCII character, so its first two bytes give UTF-16 away. */
static const char *wide_encoding(struct bytes body)
{
	if (body.size < 2)
		return NULL;
	if (memcmp(body.data, "\xff\xfe", 2) == 0 || (body.data[0] && !body.data[1]))
		return "UTF-16LE";
	if (memcmp(body.data, "\xfe\xff", 2) == 0 || (!body.data[0] && body.data[1]))
		return "UTF-16BE";
	return NULL;
}

/* Counts before anything is allocated. Whether it is JSON at all is for the parser to say. */
static bool check_extent(struct bytes text, struct error *err)
{
	int depth = 0, containers = 0, values = 1;
	bool quoted = false;

	for (size_t i = 0; i < text.size; i++) {
		uint8_t byte = text.data[i];

		i += quoted && byte == '\\';
		quoted ^= byte == '"';
		if (quoted)
			continue;

		bool opens = byte == '[' || byte == '{';

		depth += opens - (byte == ']' || byte == '}');
		containers += opens;
		values += opens || byte == ',';
		if (depth > DEPTH_MAX)
			return error_set(err, ERROR_TOO_LARGE,
				"The JSON nests over %d deep. Check its brackets.", DEPTH_MAX);
		if (containers > CONTAINERS_MAX || values > VALUES_MAX)
			return error_set(err, ERROR_TOO_LARGE,
				"The JSON has over %d %s. Send less.",
				values > VALUES_MAX ? VALUES_MAX : CONTAINERS_MAX,
				values > VALUES_MAX ? "values" : "objects and lists");
	}
	return true;
}

static json_t *parse_utf8(struct bytes body, struct error *err)
{
	size_t mark = body.size >= 3 && memcmp(body.data, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
	json_error_t syntax;

	if (body.size == mark) {
		error_format(err, ERROR_MALFORMED, "The body is empty. Send a JSON object.");
		return NULL;
	}
	if (!check_extent(body, err))
		return NULL;

	json_t *value = json_loadb((const char *)body.data + mark, body.size - mark,
		JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, &syntax);

	if (value)
		return value;

	enum json_error_code cause = json_error_code(&syntax);

	error_format(err, ERROR_MALFORMED,
		"The body is not valid JSON at line %d, column %d: %s. %s", syntax.line,
		syntax.column,
		cause == json_error_null_character ? "text holds \\u0000" : syntax.text,
		cause == json_error_invalid_utf8 ? "Save it as UTF-8." : "Correct it there.");
	error_add_number(err, "line", syntax.line);
	return NULL;
}

json_t *body_parse(struct bytes body, struct error *err)
{
	const char *encoding = wide_encoding(body);

	if (!encoding)
		return parse_utf8(body, err);

	size_t room = 2 * body.size;
	char *text = xcalloc(room, 1), *in = (char *)body.data, *out = text;
	iconv_t converter = iconv_open("UTF-8", encoding);
	json_t *value = NULL;

	if (iconv(converter, &in, &body.size, &out, &room) == (size_t)-1)
		error_format(
			err, ERROR_MALFORMED, "The body is not JSON text. Send JSON as UTF-8.");
	else
		value = parse_utf8((struct bytes){ (uint8_t *)text, out - text }, err);
	iconv_close(converter);
	free(text);
	return value;
}
