#include "server/store/digest.h"

#include <string.h>

void digester_start(struct digester *digester)
{
	crypto_hash_sha256_init(&digester->state);
}

void digester_add(struct digester *digester, struct bytes bytes)
{
	crypto_hash_sha256_update(&digester->state, bytes.data, bytes.size);
}

char *digester_finish(struct digester *digester, char digest[DIGEST_SIZE])
{
	uint8_t hash[crypto_hash_sha256_BYTES];

	crypto_hash_sha256_final(&digester->state, hash);
	return sodium_bin2hex(digest, DIGEST_SIZE, hash, sizeof hash);
}

bool digest_is_valid(const char *text)
{
	return strspn(text, "0123456789abcdef") == DIGEST_SIZE - 1 && !text[DIGEST_SIZE - 1];
}
