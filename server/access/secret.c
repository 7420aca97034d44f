#include "server/access/secret.h"

#include <sodium.h>
#include <string.h>

/* Argon2id at a cost that a Raspberry Pi can bear. Each hash records its own. */
#define PASSES 2
#define MEMORY (19 << 20)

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

bool password_hash(const char *password, char hash[PASSWORD_HASH_SIZE], struct error *err)
{
	return crypto_pwhash_str(hash, password, strlen(password), PASSES, MEMORY) == 0 ||
		error_set(err, ERROR_UNAVAILABLE,
			"There is no memory to hash a password. Try again.");
}

bool password_matches(const char *password, const char *hash)
{
	char unused[PASSWORD_HASH_SIZE];
	struct error ignored;

	if (hash)
		return crypto_pwhash_str_verify(hash, password, strlen(password)) == 0;
	password_hash(password, unused, &ignored);
	return false;
}
