/* Replacing the show with a backup's, in one edit. */
#pragma once

#include "server/access/identity.h"
#include "server/control/control.h"
#include "server/store/play_log.h"

struct restore_request {
	struct backup *backup;
	/* Whatever the backup says, this account and its sessions stay as they are. */
	const struct identity *caller;
	const uint8_t *server_key; /* this server's public key */
	/* Keeps this server's nodes and the link's keys, for a copy of the show at another site. */
	bool keep_nodes;
};

/* A new object that counts what was restored, by collection. */
json_t *operation_restore(struct control *control, struct play_log *play_log,
	const struct restore_request *request, struct error *err);
