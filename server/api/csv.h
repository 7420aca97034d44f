/* CSV for spreadsheets: RFC 4180 in UTF-8, in which no text can become a formula. */
#pragma once

#include <jansson.h>
#include <stdio.h>

/* Without this mark Excel reads the file in the machine's own code page. */
#define CSV_BYTE_ORDER_MARK "\xef\xbb\xbf"

/* Writes a string, an integer or null as one cell. */
void csv_put_cell(FILE *file, const json_t *value);
