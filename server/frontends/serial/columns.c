#include "server/frontends/serial/columns.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

json_t *columns_to_rows(struct bytes picture, int width, int height, int lit, struct error *err)
{
	size_t depth = (height + 7) / 8;

	if (picture.size != width * depth) {
		error_format(err, ERROR_INVALID,
			"The picture has %zu bytes. Send %zu for this %dx%d wall: %zu for each column.",
			picture.size, width * depth, width, height, depth);
		return NULL;
	}

	json_t *rows = json_array();
	char *row = xcalloc(width + 1, 1);

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++)
			row[x] = (picture.data[x * depth + y / 8] >> (7 - y % 8) & 1) == lit ? '#'
											     : '.';
		json_array_append_new(rows, json_string(row));
	}
	free(row);
	return rows;
}

bool columns_from_hex(char *text, struct bytes *picture, struct error *err)
{
	size_t length = strlen(text);
	const char *end;

	picture->data = (uint8_t *)text;
	return (sodium_hex2bin((uint8_t *)text, length, text, length, " ,", &picture->size, &end) ==
			       0 &&
		       end == text + length) ||
		error_set(err, ERROR_INVALID,
			"The picture has \"%.8s\". Write each byte as two hexadecimal digits.",
			end);
}
