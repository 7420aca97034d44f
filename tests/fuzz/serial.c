/* The serial line: its framing, and its pictures. */
#include <string.h>

#include "server/frontends/serial/columns.h"
#include "server/frontends/serial/parser.h"
#include "tests/fuzz/fuzz.h"

#define GAP_NS 100
#define SILENCE '~'

static void read_picture(struct bytes picture, int width, int height)
{
	struct error err = { 0 };
	json_t *rows = columns_to_rows(picture, width, height, width & 1, &err);

	if (explained(rows, &err))
		require(json_array_size(rows) > 0);
	json_decref(rows);
}

static void read_stream(struct bytes input)
{
	struct parser *parser = xcalloc(1, sizeof *parser);
	int64_t now_ns = 0;

	parser->gap_ns = GAP_NS;
	while (input.size > 0) {
		uint8_t byte = take_byte(&input);
		struct parsed parsed = byte == SILENCE ? parser_wait(parser, now_ns += GAP_NS)
						       : parser_take(parser, byte, ++now_ns);

		require(!!parsed.line + !!parsed.picture.size + !!parsed.fault <= 1);
		require(byte != SILENCE || parser_deadline_ns(parser) == INT64_MAX);
		require(!parsed.line || (parsed.line[0] && text_is_valid(parsed.line)));
		for (const char *next = parsed.line; next && *next;)
			require(!text_is_control(text_next(&next)));
		if (parsed.picture.size)
			read_picture(parsed.picture, 4, 8);
	}
	free(parser);
}

static void read_hex(struct bytes input)
{
	int width = 1 + take_byte(&input), height = 1 + take_byte(&input);
	char *text = strndup((const char *)input.data, input.size);
	struct error err = { 0 };
	struct bytes picture;

	if (explained(columns_from_hex(text, &picture, &err), &err))
		read_picture(picture, width, height);
	free(text);
}

const struct subject subjects[] = {
	{ "stream", read_stream,
		SEEDS("\xef\xbb\xbfไทย\r\nhal~x\x18กข\x7f\tx\n", "!bytes 4:\n\1\x18\r\r\nok\n",
			"!bytes 8192:ab~") },
	{ "hex", read_hex,
		SEEDS("\3\7ff 81,81 FF",
			"\1\x0f"
			"0123abcd") },
	{ 0 },
};
