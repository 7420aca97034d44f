/* What a node is to do if it loses the server, with the standby loop that it needs for that. */
#pragma once

#include "proto/base/ref.h"
#include "proto/wire/standby.h"

/* One node's loop. It never changes, so threads share it. */
struct loop_file {
	struct ref ref;
	int64_t id;
	uint8_t *data;
	size_t size;
};

/* Takes the draft's bytes. The caller holds the result. */
struct loop_file *loop_file_create(struct standby_draft *draft);
/* Both accept NULL. */
struct loop_file *loop_file_hold(struct loop_file *file);
void loop_file_release(struct loop_file *file);

struct fallback_plan {
	uint64_t generation; /* of the snapshot that it follows from; 0 before the first */
	struct fallback fallback;
	struct loop_file *file; /* NULL while a standby loop is being drawn */
	bool cut;               /* the loop is shorter than its playlist */
};
