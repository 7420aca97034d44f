/* Holding the show still for a backup, while edits go on. */
#pragma once

#include "server/control/control.h"

/* Copies what a backup needs. No file is removed until the snapshot is given to control_unpin(). */
const struct snapshot *control_pin(
	struct control *control, struct backup_contents *contents, struct error *err);
void control_unpin(struct control *control, const struct snapshot *snapshot);
