#include "server/http/cors.h"

#include <ctype.h>
#include <regex.h>
#include <string.h>

/* The first group is the origin itself. An address copied from a browser ends in a slash. */
#define ORIGIN_PATTERN "^([a-z][a-z0-9+.-]*://([a-z0-9._-]+|\\[[0-9a-f:.]+])(:[1-9][0-9]{0,4})?)/?$"

static const struct {
	const char *scheme, *port;
} usual_ports[] = { { "http:", ":80" }, { "https:", ":443" } };

static void drop_usual_port(char *origin)
{
	char *port = strrchr(origin, ':');

	for (size_t i = 0; i < ARRAY_LEN(usual_ports); i++)
		if (strncmp(origin, usual_ports[i].scheme, strlen(usual_ports[i].scheme)) == 0 &&
			strcmp(port, usual_ports[i].port) == 0)
			*port = '\0';
}

static bool normalise(const char *text, char origin[ORIGIN_SIZE])
{
	size_t length = strlen(text);
	regmatch_t groups[2];
	regex_t pattern;

	if (length >= ORIGIN_SIZE)
		return false;
	for (size_t i = 0; i <= length; i++)
		origin[i] = (char)tolower((unsigned char)text[i]);
	if (strcmp(origin, "*") == 0)
		return true;
	if (regcomp(&pattern, ORIGIN_PATTERN, REG_EXTENDED) != 0)
		return false;

	bool matches = regexec(&pattern, origin, ARRAY_LEN(groups), groups, 0) == 0;

	regfree(&pattern);
	if (matches) {
		origin[groups[1].rm_eo] = '\0';
		drop_usual_port(origin);
	}
	return matches;
}

bool origins_parse(struct origins *origins, const struct setting_list *given, struct error *err)
{
	origins->count = given->count;
	for (size_t i = 0; i < given->count; i++)
		if (!normalise(given->at[i], origins->at[i]))
			return error_set(err, ERROR_INVALID,
				"allow-origin is \"%.200s\". Use one scheme and host, in ASCII and with no "
				"path, such as https://till.example or http://192.168.1.20:3000, and repeat "
				"it for more.",
				given->at[i]);
	return true;
}

const char *origins_match(const struct origins *origins, const char *origin)
{
	for (size_t i = 0; origin && i < origins->count; i++)
		if (strcmp(origins->at[i], "*") == 0 || strcmp(origins->at[i], origin) == 0)
			return origins->at[i];
	return NULL;
}
