#include "server/link/fallback_plan.h"

#include <stdlib.h>

struct loop_file *loop_file_create(struct standby_draft *draft)
{
	struct loop_file *file = xcalloc(1, sizeof *file);

	file->data = xrealloc(draft->data, draft->size, 1);
	file->size = draft->size;
	file->id = standby_id((struct bytes){ file->data, file->size });
	*draft = (struct standby_draft){ 0 };
	return file;
}

struct loop_file *loop_file_hold(struct loop_file *file)
{
	if (file)
		ref_hold(&file->ref);
	return file;
}

void loop_file_release(struct loop_file *file)
{
	if (!file || !ref_release(&file->ref))
		return;
	free(file->data);
	free(file);
}
