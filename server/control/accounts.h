/* Operations on users, tokens and sessions. */
#pragma once

#include "server/access/identity.h"
#include "server/control/operations.h"

#define SESSION_DAYS 30

/* The request is {"role", "password"}. A user who exists keeps whichever is left out. */
bool operation_put_user(struct control *control, const char *name, json_t *request, bool must_exist,
	struct outcome *outcome, struct error *err);
/* The request is {"role"}. Only a new token gets a secret; it cannot be read again. */
bool operation_put_token(struct control *control, const char *name, json_t *request,
	char secret[SECRET_SIZE], struct outcome *outcome, struct error *err);

bool operation_open_session(struct control *control, const struct identity *identity,
	char cookie[SECRET_SIZE], struct error *err);
bool operation_close_session(struct control *control, const char *cookie, struct error *err);

/* Reads a field that holds a secret, which an error must never quote. NULL if it is not given. */
bool secret_field(json_t *request, const char *name, const char **text, struct error *err);
