#include <stdlib.h>
#include <string.h>

#include "server/api/handlers.h"
#include "server/time/tzdata.h"

static int by_text(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool handle_timezone_list(struct call *call)
{
	json_t *names = tzdata_names(), *items = json_array(), *aliases;
	const char **sorted = xcalloc(json_object_size(names), sizeof *sorted), *name;
	size_t count = 0;

	json_object_foreach(names, name, aliases)
		sorted[count++] = name;
	qsort(sorted, count, sizeof *sorted, by_text);
	for (size_t i = 0; i < count; i++)
		json_array_append_new(items,
			json_pack("{ss sO}", "name", sorted[i], "aliases",
				json_object_get(names, sorted[i])));
	free(sorted);
	json_decref(names);
	return reply_list(call, items);
}
