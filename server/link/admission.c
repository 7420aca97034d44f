#include "server/link/admission.h"

#include <inttypes.h>
#include <sodium.h>
#include <string.h>

static bool check_version(const struct hello *hello, struct error *err)
{
	return hello->version == LINK_VERSION ||
		error_set(err, ERROR_UNSUPPORTED,
			"The node speaks link version %" PRId64
			" and the server %d. Upgrade the %s.",
			hello->version, LINK_VERSION,
			hello->version < LINK_VERSION ? "node" : "server");
}

static bool check_secret(const struct join_key *join_key, struct bytes secret, struct error *err)
{
	return (secret.size == KEY_SIZE &&
		       sodium_memcmp(secret.data, join_key->secret, KEY_SIZE) == 0) ||
		error_set(err, ERROR_UNAUTHORIZED,
			"The join key is wrong or out of date. Copy join.key from the server's "
			"data directory again.");
}

const struct node *admission_find(const struct show *show, const char *name, const char *public_key)
{
	const struct node *node = show_find_node(show, name);

	return node && !node->revoked && strcmp(node->public_key, public_key) == 0 ? node : NULL;
}

bool admission_check_barred(const struct show *show, const char *public_key, struct error *err)
{
	for (size_t i = 0; i < show_count(show, KIND_NODE); i++) {
		const struct node *node = show_node_at(show, i);

		if (node->revoked && strcmp(node->public_key, public_key) == 0)
			return error_set(err, ERROR_FORBIDDEN,
				"An admin has revoked it. To join again, it needs an empty --state "
				"directory and the server's new join.key.");
	}
	return true;
}

bool admission_check_key(const struct show *show, const struct node *node, struct error *err)
{
	const struct node *known = show_find_node(show, node->resource.name);

	if (!admission_check_barred(show, node->public_key, err))
		return false;
	return !known || known->revoked || strcmp(known->public_key, node->public_key) == 0 ||
		error_set(err, ERROR_CONFLICT,
			"The name \"%s\" is bound to another node's key. Choose another --name, "
			"use that node's --state directory, or revoke that node on the server.",
			node->resource.name);
}

struct resource *admission_judge(const struct show *show, const struct join_key *join_key,
	const struct hello *hello, const char *public_key, struct error *err)
{
	if (!admission_check_barred(show, public_key, err) || !check_version(hello, err) ||
		!(admission_find(show, hello->name, public_key) ||
			check_secret(join_key, hello->secret, err)))
		return NULL;

	json_t *document = json_pack("{ss ss sI sI sb ss ss}", "board", hello->board, "port",
		hello->port, "width", (json_int_t)hello->width, "height", (json_int_t)hello->height,
		"takes_pixels", !hello->takes_no_pixels, "software", hello->software, "public_key",
		public_key);
	struct resource *node = resource_create(KIND_NODE, hello->name, document, err);

	json_decref(document);
	if (!node || admission_check_key(show, (const struct node *)node, err))
		return node;
	resource_release(node);
	return NULL;
}
