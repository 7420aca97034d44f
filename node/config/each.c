#include "node/config/each.h"

#include <string.h>
#include <strings.h>

#include "proto/base/text.h"

const char *const each_orders[] = { "rgb", "rbg", "grb", "gbr", "brg", "bgr", NULL };
const char *const each_rotations[] = { "0", "90", "180", "270", NULL };

int each_index(const char *const *words, const char *word)
{
	for (int i = 0; words[i]; i++)
		if (strcasecmp(words[i], word) == 0)
			return i;
	return -1;
}

static bool refuse_word(const char *const *words, struct error *err)
{
	char list[100] = "";

	for (size_t used = 0; *words; used = strlen(list))
		snprintf(list + used, sizeof list - used, "%s%s", used ? ", " : "", *words++);
	return error_set(err, ERROR_INVALID, "Use one of: %s.", list);
}

static bool read_items(
	uint8_t *values, int count, char *items, const char *const *words, struct error *err)
{
	for (bool first = true; items; first = false) {
		char *item = strsep(&items, "/"), *word = strchr(item, ':');
		int64_t number = 0;
		int value = each_index(words, word ? word + 1 : item);

		if (word)
			*word = '\0';
		if (word && (!text_to_int(item, &number) || number < 1 || number > count))
			return error_set(err, ERROR_INVALID,
				"Number the modules from 1, at the cable, to %d.", count);
		if (value < 0)
			return refuse_word(words, err);
		if (word)
			values[number - 1] = value;
		else if (first)
			memset(values, value, count);
		else
			return error_set(err, ERROR_INVALID,
				"Say which module has \"%s\", as in 2:%s.", item, item);
	}
	return true;
}

bool each_read(uint8_t *values, int count, const struct spec *spec, const char *name,
	const char *const *words, struct error *err)
{
	const char *text = spec_text(spec, name);
	char copy[SPEC_SIZE];

	if (!text)
		return true;
	snprintf(copy, sizeof copy, "%s", text);
	return read_items(values, count, copy, words, err) ||
		error_prefix(err, "%s is \"%.80s\". ", name, text);
}
