/* One line on stderr for each call. Control characters are escaped, so text cannot forge lines. */
#pragma once

#include "proto/base/util.h"

/* Names the process in every line. Call it before threads start; the string must last. */
void log_set_name(const char *name);
void log_line(const char *level, const char *format, ...) PRINTF_LIKE(2, 3);

#define log_info(...) log_line("info", __VA_ARGS__)
#define log_warn(...) log_line("warning", __VA_ARGS__)
#define log_error(...) log_line("error", __VA_ARGS__)
