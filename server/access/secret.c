#include "server/access/secret.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <unicode/unorm2.h>
#include <unicode/ustring.h>

/* Argon2id at a cost that a Raspberry Pi can bear. Each hash records its own. */
#define PASSES 2
#define MEMORY (19 << 20)
#define NORMAL_MAX_UNITS 4096

void secret_create(char secret[SECRET_SIZE])
{
	uint8_t random[SECRET_SIZE / 2];

	randombytes_buf(random, sizeof random);
	sodium_bin2hex(secret, SECRET_SIZE, random, sizeof random);
}

char *secret_digest(const char *secret, char digest[SECRET_SIZE])
{
	uint8_t hash[crypto_hash_sha256_BYTES];

	crypto_hash_sha256(hash, (const uint8_t *)secret, strlen(secret));
	return sodium_bin2hex(digest, SECRET_SIZE, hash, sizeof hash);
}

bool secret_equal(const char *a, const char *b)
{
	return strlen(a) == strlen(b) && sodium_memcmp(a, b, strlen(a)) == 0;
}

/*
 * As NFKC, since keyboards differ in how they spell é, or Thai's sara am. The caller frees it.
 * One too long to be anybody's is left as it is.
 */
static char *normalise(const char *password)
{
	UChar typed[NORMAL_MAX_UNITS], normal[NORMAL_MAX_UNITS];
	char text[3 * NORMAL_MAX_UNITS + 1];
	UErrorCode status = U_ZERO_ERROR;
	const UNormalizer2 *form = unorm2_getNFKCInstance(&status);
	int32_t length = 0;

	u_strFromUTF8(typed, NORMAL_MAX_UNITS, &length, password, -1, &status);
	if (U_FAILURE(status))
		return xstrdup(password);
	length = unorm2_normalize(form, typed, length, normal, NORMAL_MAX_UNITS, &status);
	u_strToUTF8(text, sizeof text, NULL, normal, length, &status);
	return xstrdup(U_SUCCESS(status) ? text : password);
}

bool password_hash(const char *password, char hash[PASSWORD_HASH_SIZE], struct error *err)
{
	char *normal = normalise(password);
	bool ok = crypto_pwhash_str(hash, normal, strlen(normal), PASSES, MEMORY) == 0;

	free(normal);
	return ok ||
		error_set(err, ERROR_UNAVAILABLE,
			"There is no memory to hash a password. Try again.");
}

bool password_matches(const char *password, const char *hash)
{
	char unused[PASSWORD_HASH_SIZE];
	struct error ignored;

	if (!hash) {
		password_hash(password, unused, &ignored);
		return false;
	}

	char *normal = normalise(password);
	bool same = crypto_pwhash_str_verify(hash, normal, strlen(normal)) == 0;

	free(normal);
	return same;
}
