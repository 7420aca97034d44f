#include "server/control/accounts.h"

#include <string.h>

#include "proto/os/clock.h"

#define PASSWORD_MIN_CHARS 8
#define PASSWORD_MAX_CHARS 1000
#define SESSIONS_EACH 20

bool secret_field(json_t *request, const char *name, const char **text, struct error *err)
{
	json_t *value = json_object_get(request, name);

	*text = json_string_value(value);
	return *text || !value || json_is_null(value) ||
		error_set(
			err, ERROR_WRONG_TYPE, "%s is not text. Put it in double quotes.", name) ||
		error_point_into(err, name) || error_add_text(err, "expected", "string");
}

static bool read_password(json_t *request, char hash[PASSWORD_HASH_SIZE], struct error *err)
{
	const char *password;

	if (!secret_field(request, "password", &password, err))
		return false;
	if (password &&
		(text_length(password) < PASSWORD_MIN_CHARS ||
			text_length(password) > PASSWORD_MAX_CHARS))
		return error_set_at(err, ERROR_WRONG_LENGTH, "/password",
			       "password has %zu characters. Use %d to %d.", text_length(password),
			       PASSWORD_MIN_CHARS, PASSWORD_MAX_CHARS) ||
			error_add_range(err, PASSWORD_MIN_CHARS, PASSWORD_MAX_CHARS);
	return !password || password_hash(password, hash, err);
}

/* "name" and "created" are let through, so that what GET gave can be sent back. */
static bool check_request(json_t *request, enum kind_id kind, struct error *err)
{
	const char *key;
	json_t *value;

	if (!json_is_object(request))
		return error_set(err, ERROR_WRONG_TYPE, "Describe the %s in curly brackets.",
			       kinds[kind]->noun) ||
			error_add_text(err, "expected", "object");
	json_object_foreach(request, key, value) {
		if (strcmp(key, "role") != 0 && strcmp(key, "name") != 0 &&
			strcmp(key, "created") != 0 &&
			(kind != KIND_USER || strcmp(key, "password") != 0))
			return error_set(err, ERROR_UNKNOWN_FIELD,
				       "%.80s is not a field of a %s. Remove it, or use %s.", key,
				       kinds[kind]->noun,
				       kind == KIND_USER ? "role or password" : "role") ||
				error_point_into(err, key);
	}
	return true;
}

/* An empty hash keeps the old one. */
static struct resource *make_account(const struct edit *edit, enum kind_id kind, const char *name,
	json_t *request, const char *hash, struct error *err)
{
	const struct account *old = (const struct account *)show_find(edit->draft, kind, name);

	if (!old && !hash[0]) {
		error_format(
			err, ERROR_MISSING, "password is missing. Add it: a new user needs one.");
		error_point(err, "/password");
		return NULL;
	}

	json_t *document = shape_write(
		kinds[kind]->shape, old ? old : &(struct account){ .created_us = edit->now_us });
	json_t *given = json_pack("{sO* sO* ss*}", "name", json_object_get(request, "name"), "role",
		json_object_get(request, "role"), "hash", hash[0] ? hash : NULL);

	if (!old)
		json_object_del(document, "role");
	json_object_update_new(document, given);

	struct resource *account = resource_create(kind, name, document, err);

	json_decref(document);
	return account;
}

bool operation_put_user(struct control *control, const char *name, json_t *request, bool must_exist,
	struct outcome *outcome, struct error *err)
{
	char hash[PASSWORD_HASH_SIZE] = "";

	if (!check_request(request, KIND_USER, err) || !read_password(request, hash, err))
		return false;

	struct edit edit = edit_begin_for(control, STATE_ACCESS);

	if (must_exist && !show_need_user(edit.draft, name, err))
		return edit_end(&edit, false, err);
	return edit_end_with(
		&edit, make_account(&edit, KIND_USER, name, request, hash, err), outcome, err);
}

bool operation_put_token(struct control *control, const char *name, json_t *request,
	char secret[SECRET_SIZE], struct outcome *outcome, struct error *err)
{
	char hash[SECRET_SIZE] = "";

	if (!check_request(request, KIND_TOKEN, err))
		return false;
	if (strcmp(name, ADMIN_TOKEN_NAME) == 0)
		return error_set(err, ERROR_CONFLICT,
			"The record of changes keeps the name " ADMIN_TOKEN_NAME
			" for the token in the data directory. Choose another.");

	struct edit edit = edit_begin_for(control, STATE_ACCESS);

	secret[0] = '\0';
	if (!show_find_token(edit.draft, name)) {
		secret_create(secret);
		secret_digest(secret, hash);
	}
	return edit_end_with(
		&edit, make_account(&edit, KIND_TOKEN, name, request, hash, err), outcome, err);
}

/* Drops the sessions that are over, and the account's oldest if it has too many. */
static void make_room(struct edit *edit, const char *proof)
{
	const struct session *oldest = NULL;
	int count = 0;

	for (size_t i = show_count(edit->draft, KIND_SESSION); i-- > 0;) {
		const struct session *session = show_session_at(edit->draft, i);

		if (session->expires_us <= edit->now_us) {
			show_drop(edit->draft, KIND_SESSION, session->resource.name);
		} else if (strcmp(session->proof, proof) == 0) {
			count++;
			oldest = oldest && oldest->expires_us < session->expires_us ? oldest
										    : session;
		}
	}
	if (count >= SESSIONS_EACH)
		show_drop(edit->draft, KIND_SESSION, oldest->resource.name);
}

bool operation_open_session(struct control *control, const struct identity *identity,
	char cookie[SECRET_SIZE], struct error *err)
{
	struct edit edit = edit_begin_for(control, STATE_ACCESS);
	struct session session = { .proof = identity->proof,
		.expires_us = edit.now_us + SESSION_DAYS * 86400 * US_PER_S };
	json_t *document = shape_write(session_kind.shape, &session);
	char name[SECRET_SIZE];

	secret_create(cookie);
	make_room(&edit, identity->proof);

	bool ok = show_put(edit.draft,
		resource_create(KIND_SESSION, secret_digest(cookie, name), document, err));

	json_decref(document);
	return edit_end(&edit, ok, err);
}

bool operation_close_session(struct control *control, const char *cookie, struct error *err)
{
	struct edit edit = edit_begin_for(control, STATE_ACCESS);
	char name[SECRET_SIZE];

	show_drop(edit.draft, KIND_SESSION, secret_digest(cookie, name));
	return edit_end(&edit, true, err);
}
