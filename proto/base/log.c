#include "proto/base/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "proto/base/text.h"

static const char *process_name = "lampwall";

void log_set_name(const char *name)
{
	process_name = name;
}

void log_line(const char *level, const char *format, ...)
{
	char raw[1024], safe[6 * sizeof raw];
	char *out = safe;
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof raw, format, args);
	va_end(args);
	text_mend(raw);

	for (const char *next = raw; *next;) {
		const char *start = next;
		int32_t code = text_next(&next);

		if (text_is_control(code))
			out += sprintf(out, "\\u%04x", code);
		else
			out = mempcpy(out, start, next - start);
	}
	*out = '\0';
	fprintf(stderr, "%s: %s: %s\n", process_name, level, safe);
}
