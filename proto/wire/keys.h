/* The link's keys, and the files that hold them. */
#pragma once

#include "proto/base/error.h"

#define KEY_SIZE 32

/* A CURVE identity. */
struct key_pair {
	uint8_t public_key[KEY_SIZE];
	uint8_t secret_key[KEY_SIZE];
};

/* All that a new node needs: whom to trust, and the secret that admits it. */
struct join_key {
	uint8_t server_key[KEY_SIZE];
	uint8_t secret[KEY_SIZE];
};

/* Reads the pair, or makes and saves one if there is no such file. */
bool key_pair_load(struct key_pair *pair, const char *path, struct error *err);
bool key_pair_parse(struct key_pair *pair, struct bytes text);
/* As its file holds it. The caller frees it. */
char *key_pair_text(const struct key_pair *pair);
bool key_pair_write(const struct key_pair *pair, const char *path, struct error *err);

/* Spaces, line ends, a byte-order mark and UTF-16 are all forgiven. */
bool join_key_read(struct join_key *key, const char *path, struct error *err);
bool join_key_parse(struct join_key *key, struct bytes text);
/* As its file holds it, without the line end. The caller frees it. */
char *join_key_text(const struct join_key *key);
bool join_key_write(const struct join_key *key, const char *path, struct error *err);
