/* Who may call the API. No secret is stored, only what it hashes to. */
#pragma once

#include "server/resource/show.h"

/* Each can do all that the one before can. */
enum role {
	ROLE_VIEWER,
	ROLE_EDITOR,
	ROLE_ADMIN,
};

extern const char *const role_names[];

/* A user or an API token. */
struct account {
	struct resource resource;
	enum role role;
	int64_t created_us;
	const char *hash; /* Argon2 of a password, or SHA-256 of a token; never served */
};

/* A signed-in browser, named by the SHA-256 of its cookie. */
struct session {
	struct resource resource;
	const char *proof; /* follows from the account's hash, so a new password ends the session */
	int64_t expires_us;
};

extern const struct kind user_kind, token_kind, session_kind;
SHOW_ACCESSORS(user, struct account, KIND_USER)
SHOW_ACCESSORS(token, struct account, KIND_TOKEN)
SHOW_ACCESSORS(session, struct session, KIND_SESSION)
