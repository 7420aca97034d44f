#include "server/frontends/serial/parser.h"

#include <string.h>
#include <strings.h>

#include "proto/base/text.h"

#define RAW_PREFIX "!bytes "
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

enum {
	STX = 0x02,
	ETX = 0x03, /* which is also Ctrl-C */
	BACKSPACE = 0x08,
	CANCEL = 0x18,
	DELETE = 0x7f,
};

static const char noisy[] =
	"The line has noise, or is not UTF-8. Check the baud rate, and send it again as UTF-8.";

static struct parsed finish(struct parser *parser, struct parsed parsed)
{
	parser->size = parser->picture_size = 0;
	parser->fault = NULL;
	parser->framed = false;
	return parsed;
}

static bool is_clean(const char *text)
{
	while (*text) {
		int32_t code = text_next(&text);

		if (code < 0 || text_is_control(code))
			return false;
	}
	return true;
}

static struct parsed end_line(struct parser *parser)
{
	char *line = parser->buffer;

	line[parser->size] = '\0';
	if (strncmp(line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
		line += strlen(BYTE_ORDER_MARK);
	if (parser->fault || !is_clean(line))
		return (struct parsed){ .fault = parser->fault ? parser->fault : noisy };
	return (struct parsed){ .line = *line ? line : NULL };
}

/* At a colon: whether the line so far is "!bytes COUNT". */
static bool start_picture(struct parser *parser)
{
	int64_t count;

	parser->buffer[parser->size] = '\0';
	if (parser->fault || strncasecmp(parser->buffer, RAW_PREFIX, strlen(RAW_PREFIX)) != 0 ||
		!text_to_int(parser->buffer + strlen(RAW_PREFIX), &count) || count < 1 ||
		count > PARSER_MAX_PICTURE)
		return false;
	parser->picture_size = count;
	parser->size = 0;
	return true;
}

static void rub_out(struct parser *parser)
{
	while (parser->size > 0 && (parser->buffer[--parser->size] & 0xc0) == 0x80)
		continue;
}

static void take_text(struct parser *parser, uint8_t byte)
{
	/* Plugging in or powering up makes such bytes, and no text starts with them. */
	bool glitch = byte < ' ' || byte >= 0xfe;

	if (byte == ETX || byte == CANCEL)
		finish(parser, (struct parsed){ 0 });
	else if (byte == BACKSPACE || byte == DELETE)
		rub_out(parser);
	else if (byte == STX && parser->size == 0)
		parser->framed = true;
	else if ((glitch && parser->size == 0) || (byte == ':' && start_picture(parser)))
		return;
	else if (byte == '\0')
		parser->fault = noisy;
	else if (parser->size == PARSER_MAX_LINE)
		parser->fault = "The line is too long. End each with CR or LF.";
	else
		parser->buffer[parser->size++] = (char)(byte == '\t' ? ' ' : byte);
}

struct parsed parser_take(struct parser *parser, uint8_t byte, int64_t now_ns)
{
	bool ends = byte == '\r' || byte == '\n' || (byte == ETX && parser->framed);

	parser->heard_ns = now_ns;
	if (parser->size < parser->picture_size) {
		parser->buffer[parser->size++] = (char)byte;
	} else if (parser->picture_size && ends) {
		return finish(parser,
			(struct parsed){ .picture = { (uint8_t *)parser->buffer, parser->size } });
	} else if (parser->picture_size) {
		parser->picture_size = 0;
		parser->fault = "The picture does not end where its count says. Send it again.";
	} else if (ends) {
		return finish(parser, end_line(parser));
	} else {
		take_text(parser, byte);
	}
	return (struct parsed){ 0 };
}

struct parsed parser_wait(struct parser *parser, int64_t now_ns)
{
	int64_t deadline_ns = parser_deadline_ns(parser);

	if (deadline_ns == INT64_MAX || now_ns < deadline_ns)
		return (struct parsed){ 0 };
	return finish(parser,
		(struct parsed){ .fault = "The message stopped before its end. Send it without a "
					  "pause, and end it with CR or LF." });
}

int64_t parser_deadline_ns(const struct parser *parser)
{
	bool begun = parser->size || parser->picture_size || parser->fault;

	return begun ? parser->heard_ns + parser->gap_ns : INT64_MAX;
}
