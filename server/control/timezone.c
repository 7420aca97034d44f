#include "server/control/timezone.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool timezone_check(const char *name, struct error *err)
{
	char *path = xasprintf("/usr/share/zoneinfo/%s", name);
	FILE *file = name[0] == '/' || strchr(name, '.') ? NULL : fopen(path, "rbe");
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
