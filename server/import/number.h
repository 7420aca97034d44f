/* Numbers as spreadsheets write them in different countries. */
#pragma once

#include "proto/base/util.h"

/*
 * NULL on success; otherwise a sentence that says what to write instead. 1,500 is refused as
 * ambiguous, and so is 1.500 unless the point is known to be the decimal sign.
 */
const char *number_read(const char *text, bool point_is_decimal, double *value);
