/* Who is calling: a function of the show, the secret that they sent, and the time. */
#pragma once

#include "proto/base/text.h"
#include "server/access/account.h"
#include "server/access/secret.h"
#include "server/resource/show.h"

/* What the token in the data directory is called. */
#define ADMIN_TOKEN_NAME "admin.token"

struct identity {
	enum kind_id kind; /* a user or a token */
	char name[NAME_SIZE];
	enum role role;
	char proof[SECRET_SIZE]; /* stands for the password or the token as it is now */
};

struct identity identity_of(const struct account *account);

/* Each is false if the secret is nobody's. `admin_token` is the one in the data directory. */
bool identity_by_token(const struct show *show, const char *admin_token, const char *token,
	struct identity *identity);
bool identity_by_session(const struct show *show, const char *admin_token, const char *cookie,
	int64_t now_us, struct identity *identity);
