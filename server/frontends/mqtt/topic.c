#include "server/frontends/mqtt/topic.h"

#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <unicode/utf.h>

char *topic_escape(const char *name)
{
	char *level = xcalloc(3 * strlen(name) + 1, 1), *out = level;

	while (*name) {
		const char *byte = name;
		int32_t code = text_next(&name);
		bool plain = !strchr("+#%", *byte) && !U_IS_UNICODE_NONCHAR(code);

		for (; byte < name; byte++)
			out += snprintf(out, 4, plain ? "%c" : "%%%02X", (uint8_t)*byte);
	}
	return level;
}

/* A % that starts no escape is itself, so that "50%" needs none. */
static void unescape(const char *level, const char *end, char name[NAME_SIZE])
{
	size_t size = 0;

	while (level < end && size < NAME_SIZE - 1) {
		uint8_t byte = 0;
		bool escaped = *level == '%' && end - level >= 3 &&
			sodium_hex2bin(&byte, 1, level + 1, 2, NULL, NULL, NULL) == 0 && byte != 0;

		name[size++] = (char)(escaped ? byte : *level);
		level += escaped ? 3 : 1;
	}
	name[size] = '\0';
}

bool topic_match(const char *filter, const char *topic, char name[NAME_SIZE])
{
	for (; *filter; filter++) {
		const char *level = topic;

		if (*filter == '+') {
			topic += strcspn(topic, "/");
			unescape(level, topic, name);
		} else if (*topic++ != *filter) {
			return false;
		}
	}
	return !*topic;
}

char *topic_id(const char *text, char id[TOPIC_ID_SIZE])
{
	uint8_t digest[crypto_hash_sha256_BYTES];

	crypto_hash_sha256(digest, (const uint8_t *)text, strlen(text));
	return sodium_bin2hex(id, TOPIC_ID_SIZE, digest, TOPIC_ID_SIZE / 2);
}
