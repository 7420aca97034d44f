#include "proto/wire/keys.h"

#include <ctype.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "proto/os/file.h"

/* A key file is one line: a label that tells the kinds apart, then the bytes in hex. */
struct key_file {
	const char *label;
	size_t size;
	const char *what, *remedy;
};

static const struct key_file secret_file = {
	.label = "lampwall-secret-",
	.size = KEY_SIZE,
	.what = "secret key",
	.remedy = "Restore it from a backup, or delete it to take a new identity.",
};

static const struct key_file join_file = {
	.label = "lampwall-join-",
	.size = sizeof(struct join_key),
	.what = "join key",
	.remedy = "Copy the whole of join.key from the server's data directory.",
};

static bool parse_key(const struct key_file *kind, struct bytes bytes, void *key)
{
	size_t kept = 0, decoded = 0, label_size = strlen(kind->label);
	char *text = xcalloc(bytes.size + 1, 1);

	/* Keeping only visible ASCII undoes whatever an editor or a mail client added. */
	for (size_t i = 0; i < bytes.size; i++)
		if (isgraph(bytes.data[i]))
			text[kept++] = (char)bytes.data[i];

	bool ok = kept > label_size && memcmp(text, kind->label, label_size) == 0 &&
		sodium_hex2bin(key, kind->size, text + label_size, kept - label_size, NULL,
			&decoded, NULL) == 0 &&
		decoded == kind->size;

	sodium_memzero(text, kept);
	free(text);
	return ok;
}

static bool read_key(const struct key_file *kind, const char *path, void *key, struct error *err)
{
	size_t size;
	char *text = file_read(path, 4096, &size, err);

	if (!text)
		return false;

	bool ok = parse_key(kind, (struct bytes){ (uint8_t *)text, size }, key);

	sodium_memzero(text, size);
	free(text);
	return ok ||
		error_set(err, ERROR_INVALID, "%s does not hold a %s. %s", path, kind->what,
			kind->remedy);
}

static char *key_text(const struct key_file *kind, const void *key, const char *end)
{
	char hex[2 * sizeof(struct join_key) + 1];

	return xasprintf(
		"%s%s%s", kind->label, sodium_bin2hex(hex, sizeof hex, key, kind->size), end);
}

static bool write_key(
	const struct key_file *kind, const char *path, const void *key, struct error *err)
{
	char *line = key_text(kind, key, "\n");
	bool ok = file_write(path, line, strlen(line), err);

	free(line);
	return ok;
}

bool key_pair_load(struct key_pair *pair, const char *path, struct error *err)
{
	if (sodium_init() < 0)
		return error_set(err, ERROR_SYSTEM, "libsodium cannot start.");
	if (!read_key(&secret_file, path, pair->secret_key, err)) {
		if (err->code != ERROR_NOT_FOUND)
			return false;
		randombytes_buf(pair->secret_key, KEY_SIZE);
		if (!key_pair_write(pair, path, err))
			return false;
	}
	crypto_scalarmult_base(pair->public_key, pair->secret_key);
	return true;
}

bool key_pair_parse(struct key_pair *pair, struct bytes text)
{
	return parse_key(&secret_file, text, pair->secret_key) &&
		crypto_scalarmult_base(pair->public_key, pair->secret_key) == 0;
}

char *key_pair_text(const struct key_pair *pair)
{
	return key_text(&secret_file, pair->secret_key, "\n");
}

bool key_pair_write(const struct key_pair *pair, const char *path, struct error *err)
{
	return write_key(&secret_file, path, pair->secret_key, err);
}

bool join_key_parse(struct join_key *key, struct bytes text)
{
	return parse_key(&join_file, text, key);
}

bool join_key_read(struct join_key *key, const char *path, struct error *err)
{
	return read_key(&join_file, path, key, err);
}

char *join_key_text(const struct join_key *key)
{
	return key_text(&join_file, key, "");
}

bool join_key_write(const struct join_key *key, const char *path, struct error *err)
{
	return write_key(&join_file, path, key, err);
}
