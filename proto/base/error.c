#include "proto/base/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "proto/base/text.h"

void error_format(struct error *err, enum error_code code, const char *format, ...)
{
	struct error made = { .code = code }; /* apart, since an argument may be err's message */
	va_list args;

	va_start(args, format);
	vsnprintf(made.message, sizeof made.message, format, args);
	va_end(args);
	text_mend(made.message);
	*err = made;
}

void error_prepend(struct error *err, const char *format, ...)
{
	char prefix[sizeof err->message];
	va_list args;

	va_start(args, format);
	vsnprintf(prefix, sizeof prefix, format, args);
	va_end(args);
	error_format(err, err->code, "%s%s", prefix, err->message);
}
