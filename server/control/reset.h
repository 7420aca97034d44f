/*
 * A lost password, reset from the shell. Only the server writes to its database, and it may be
 * stopped, so the shell leaves the new hash in the data directory. The server looks for one
 * before it trusts a user's password or session.
 */
#pragma once

#include "server/access/identity.h"
#include "server/control/control.h"

#define RESET_PASSWORD_SIZE 25

/* Makes up the password. A process that is root becomes the directory's owner, for good. */
bool reset_request(const char *directory, const char *user, char password[RESET_PASSWORD_SIZE],
	struct error *err);
/* Whether one is waiting for a user whose password is still as the identity knows it. */
bool reset_is_waiting(const char *directory, const struct identity *user);
/* Carries out the one that is waiting for this user, if there is one. */
bool reset_apply(
	const char *directory, const struct control *control, const char *user, struct error *err);
