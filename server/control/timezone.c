#include "server/control/timezone.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each part starts with a capital. That rules out paths, and "localtime" and "right/UTC" too. */
static bool looks_like_zone(const char *name)
{
	for (const char *at = name; *at; at++)
		if ((at == name || at[-1] == '/') && (*at < 'A' || *at > 'Z'))
			return false;
	return true;
}

bool timezone_check(const char *name, struct error *err)
{
	char *path = xasprintf("/usr/share/zoneinfo/%s", name);
	FILE *file = looks_like_zone(name) ? fopen(path, "rbe") : NULL;
	char magic[4];
	bool known =
		file && fread(magic, sizeof magic, 1, file) == 1 && memcmp(magic, "TZif", 4) == 0;

	if (file)
		fclose(file);
	free(path);
	return known ||
		error_set(err, ERROR_INVALID,
			"timezone is \"%s\". Use an IANA name such as \"Asia/Bangkok\" or \"UTC\".",
			name);
}
