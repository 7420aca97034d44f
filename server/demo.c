#include "server/demo.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/os/file.h"

/* From this program's directory. */
static const struct layout {
	const char *script, *node;
} layouts[] = {
	{ "../share/lampwall/demo/run", "lampwall-node" },    /* installed */
	{ "../packaging/demo/run", "../node/lampwall-node" }, /* in the build directory */
};

static bool become(const char *script, const char *server, const char *node, const char *data,
	int argc, char **argv, struct error *err)
{
	const char *first[] = { script, server, node, data ? data : "" };
	const char **words = xcalloc(ARRAY_LEN(first) + argc, sizeof *words);

	memcpy(words, first, sizeof first);
	memcpy(words + ARRAY_LEN(first), argv + 1, (argc - 1) * sizeof *words);
	execv(script, (char **)words);
	file_error(err, "run", script);
	free(words);
	return false;
}

bool demo_run(const char *data, int argc, char **argv, struct error *err)
{
	char *server = realpath("/proc/self/exe", NULL);

	if (!server)
		return error_set(err, ERROR_SYSTEM, "The demo needs /proc. Mount it.");

	char *copy = xstrdup(server);
	const char *directory = dirname(copy);

	error_format(err, ERROR_NOT_FOUND,
		"The demo is not in %s/%s. Install Lampwall whole, with its package or meson install.",
		directory, layouts[0].script);
	for (size_t i = 0; i < ARRAY_LEN(layouts); i++) {
		char *script = xasprintf("%s/%s", directory, layouts[i].script);
		char *node = xasprintf("%s/%s", directory, layouts[i].node);

		if (access(script, F_OK) == 0)
			become(script, server, node, data, argc, argv, err);
		free(script);
		free(node);
	}
	free(copy);
	free(server);
	return false;
}
