/* SHA-256 in lower-case hex, which names each uploaded file. */
#pragma once

#include <sodium.h>

#include "proto/base/util.h"

#define DIGEST_SIZE (2 * crypto_hash_sha256_BYTES + 1)

struct digester {
	crypto_hash_sha256_state state;
};

void digester_start(struct digester *digester);
void digester_add(struct digester *digester, struct bytes bytes);
/* Returns `digest`. */
char *digester_finish(struct digester *digester, char digest[DIGEST_SIZE]);
bool digest_is_valid(const char *text);
