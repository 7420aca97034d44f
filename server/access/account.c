#include "server/access/account.h"

#include "server/time/instant.h"

const char *const role_names[] = { "viewer", "editor", "admin", NULL };

static const struct field account_fields[] = {
	{ FIELD(struct account, role, choice), .choices = role_names, .required = true,
		.type_name = "Role" },
	{ FIELD_AS("created", struct account, created_us, instant), .never_null = true },
	{ FIELD(struct account, hash, text), .min = 1, .max = 256, .required = true,
		.hidden = true },
	{ 0 },
};

static const struct shape account_shape = {
	.name = "User",
	.noun = "an account",
	.size = sizeof(struct account),
	.fields = account_fields,
};

const struct kind user_kind = {
	.noun = "user",
	.collection = "users",
	.shape = &account_shape,
	.state = STATE_ACCESS,
	.for_admins = true,
};
const struct kind token_kind = {
	.noun = "token",
	.collection = "tokens",
	.shape = &account_shape,
	.state = STATE_ACCESS,
	.for_admins = true,
};

static const struct field session_fields[] = {
	{ FIELD(struct session, proof, text), .min = 1, .max = 256, .required = true },
	{ FIELD_AS("expires", struct session, expires_us, instant), .required = true },
	{ 0 },
};

const struct kind session_kind = {
	.noun = "session",
	.collection = "sessions",
	.shape = &(const struct shape){ .noun = "a session",
		.size = sizeof(struct session),
		.fields = session_fields },
	.state = STATE_ACCESS,
	.internal = true,
};
