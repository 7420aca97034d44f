#include "server/access/identity.h"

#include <stdio.h>

struct identity identity_of(const struct account *account)
{
	struct identity identity = { .kind = account->resource.kind, .role = account->role };

	snprintf(identity.name, sizeof identity.name, "%s", account->resource.name);
	secret_digest(account->hash, identity.proof);
	return identity;
}

static bool find_by_proof(const struct show *show, const char *admin_token, const char *proof,
	struct identity *identity)
{
	static const enum kind_id holders[] = { KIND_TOKEN, KIND_USER };
	char hash[SECRET_SIZE];

	*identity = identity_of(&(struct account){
		.resource = { .kind = KIND_TOKEN, .name = ADMIN_TOKEN_NAME },
		.role = ROLE_ADMIN,
		.hash = secret_digest(admin_token, hash),
	});
	for (size_t k = 0; k < ARRAY_LEN(holders); k++)
		for (size_t i = 0;
			i < show_count(show, holders[k]) && !secret_equal(identity->proof, proof);
			i++)
			*identity =
				identity_of((const struct account *)show_at(show, holders[k], i));
	return secret_equal(identity->proof, proof);
}

bool identity_by_token(const struct show *show, const char *admin_token, const char *token,
	struct identity *identity)
{
	char hash[SECRET_SIZE], proof[SECRET_SIZE];

	return find_by_proof(
		show, admin_token, secret_digest(secret_digest(token, hash), proof), identity);
}

bool identity_by_session(const struct show *show, const char *admin_token, const char *cookie,
	int64_t now_us, struct identity *identity)
{
	char name[SECRET_SIZE];
	const struct session *session = show_find_session(show, secret_digest(cookie, name));

	return session && now_us < session->expires_us &&
		find_by_proof(show, admin_token, session->proof, identity);
}
