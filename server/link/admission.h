/* Who may be which node. */
#pragma once

#include "proto/wire/keys.h"
#include "proto/wire/message.h"
#include "server/model/node.h"
#include "server/resource/show.h"

/*
 * The node that a hello describes, which the caller holds; or NULL with the reason to refuse it.
 * A name stays bound to the key that first joined with it. Only a new name needs the secret.
 */
struct resource *admission_judge(const struct show *show, const struct join_key *join_key,
	const struct hello *hello, const char *public_key, struct error *err);
/* The node whose name is bound to this key, or NULL. */
const struct node *admission_find(
	const struct show *show, const char *name, const char *public_key);
/* Refuses a revoked key. No other refusal is ERROR_FORBIDDEN. */
bool admission_check_barred(const struct show *show, const char *public_key, struct error *err);
/* Refuses that too, and a node whose name the show has bound to another key. */
bool admission_check_key(const struct show *show, const struct node *node, struct error *err);
