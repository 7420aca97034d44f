/* Cuts the bytes of a serial line into lines and pictures. It does no I/O and reads no clock. */
#pragma once

#include "proto/base/error.h"

#define PARSER_MAX_PICTURE 8192
/* The largest picture in hexadecimal, with a space after each byte. */
#define PARSER_MAX_LINE (3 * PARSER_MAX_PICTURE + 16)

/* It starts as zeros, but for gap_ns. */
struct parser {
	int64_t gap_ns; /* the silence that ends an unfinished message */
	int64_t heard_ns;
	size_t size;
	size_t picture_size; /* not 0 while raw bytes are being taken */
	const char *fault;   /* why the line in hand will be refused */
	bool framed;         /* the line began with STX, so ETX ends it */
	char buffer[PARSER_MAX_LINE + 1];
};

/* At most one member is set. It lasts until the next call. */
struct parsed {
	char *line; /* UTF-8 with no control characters; never empty */
	struct bytes picture;
	const char *fault;
};

struct parsed parser_take(struct parser *parser, uint8_t byte, int64_t now_ns);
/* Says that nothing has come up to now. From the deadline on, that drops what is unfinished. */
struct parsed parser_wait(struct parser *parser, int64_t now_ns);
/* INT64_MAX between messages. */
int64_t parser_deadline_ns(const struct parser *parser);
