#include "server/api/handlers.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "proto/os/file.h"
#include "server/control/pin.h"
#include "server/control/restore.h"

/* It outlasts the call. */
struct download {
	struct control control;
	const struct snapshot *snapshot;
	struct packer *packer;
};

static bool produce(void *context, FILE *out)
{
	const struct download *download = context;
	struct error err;
	bool ok = packer_write(download->packer, out, &err);

	if (!ok)
		log_error("The backup was broken off. %s", err.message);
	return ok;
}

static void release(void *context)
{
	struct download *download = context;

	packer_destroy(download->packer);
	control_unpin(&download->control, download->snapshot);
	free(download);
}

static void name_file(struct call *call, int64_t at_us)
{
	time_t seconds = at_us / US_PER_S;
	char header[80];

	strftime(header, sizeof header, "attachment; filename=\"lampwall-%Y%m%dT%H%M%SZ.tar\"",
		gmtime_r(&seconds, &(struct tm){ 0 }));
	exchange_add_header(call->exchange, "Content-Disposition", header);
}

bool handle_backup(struct call *call)
{
	struct backup_contents contents;

	play_log_flush(call->api->play_log);

	const struct snapshot *snapshot = control_pin(call->api->control, &contents, &call->err);

	if (!snapshot)
		return false;

	struct download *download = xcalloc(1, sizeof *download);

	download->control.state = call->api->control->state;
	download->snapshot = snapshot;
	download->packer = packer_create(&contents, call->api->home->files_directory, &call->err);
	if (!download->packer) {
		release(download);
		return false;
	}
	exchange_respond_sized(call->exchange, "application/x-tar", packer_size(download->packer),
		produce, release, download);
	name_file(call, contents.at_us);
	return true;
}

static struct backup *read_upload(struct call *call)
{
	int fd = open(upload_path(call->upload), O_RDONLY | O_CLOEXEC);

	if (fd < 0) {
		file_error(&call->err, "read", "the upload");
		return NULL;
	}

	struct backup *backup = backup_read_fd(fd, call->api->home->files_directory, &call->err);

	close(fd);
	/* The commit may need its room. */
	upload_destroy(call->upload);
	call->upload = NULL;
	return backup;
}

bool handle_restore(struct call *call)
{
	const char *keep = call_query(call, "keep");

	if (keep && strcmp(keep, "nodes") != 0)
		return call_refuse_query(call, ERROR_NOT_A_CHOICE, "keep",
			       "keep is \"%.80s\". Use nodes, or leave it out.", keep) ||
			error_add_json(&call->err, "choices", "[\"nodes\"]");

	struct backup *backup = read_upload(call);

	if (!backup)
		return false;

	struct keys before = keyring_keys(call->api->home->keyring);
	struct restore_request request = { backup, &call->identity, before.link.public_key,
		.keep_nodes = keep != NULL };
	json_t *counts =
		operation_restore(call->api->control, call->api->play_log, &request, &call->err);
	struct keys after = keyring_keys(call->api->home->keyring);

	if (counts)
		reply_json(call, 200,
			json_pack("{so sO sO si sb}", "restored", counts, "created",
				json_object_get(backup->manifest, "created"), "software",
				json_object_get(backup->manifest, "software"), "schema",
				backup->schema, "join_key_changed",
				memcmp(&before.join, &after.join, sizeof after.join) != 0));
	backup_destroy(backup);
	return counts != NULL;
}
