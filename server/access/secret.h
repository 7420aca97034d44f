/* Making and checking passwords and tokens. */
#pragma once

#include "proto/base/error.h"

#define SECRET_SIZE 65 /* 64 hex digits */
#define PASSWORD_HASH_SIZE 128

void secret_create(char secret[SECRET_SIZE]);
/* SHA-256, which is enough for a secret that is random. Returns `digest`. */
char *secret_digest(const char *secret, char digest[SECRET_SIZE]);
/* In a time that does not depend on where they differ. */
bool secret_equal(const char *a, const char *b);

bool password_hash(const char *password, char hash[PASSWORD_HASH_SIZE], struct error *err);
/* With a NULL hash it is false, but takes as long, so that timing does not tell who exists. */
bool password_matches(const char *password, const char *hash);
