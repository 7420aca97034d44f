#include "server/link/node_registration.h"

#include <stdlib.h>
#include <string.h>

#include "server/link/admission.h"

struct node_registration {
	struct control *control;
	struct router *router;
	struct job job;

	pthread_mutex_t mutex;
	LIST_OF(struct application) queue; /* the first `decided` of them wait to be taken */
	size_t decided;
};

static struct error save(struct control *control, const struct resource *node)
{
	struct edit edit = edit_begin(control);
	struct error err = { .code = ERROR_NONE };
	bool ok = admission_check_key(edit.draft, (const struct node *)node, &err) &&
		show_put(edit.draft, resource_hold(node));

	edit_end(&edit, ok, &err);
	return err;
}

static int64_t decide_next(void *context, int64_t now_ns)
{
	struct node_registration *registration = context;
	const struct resource *node = NULL;

	pthread_mutex_lock(&registration->mutex);
	if (registration->decided < registration->queue.count)
		node = registration->queue.at[registration->decided].node;
	pthread_mutex_unlock(&registration->mutex);
	if (!node)
		return JOB_IDLE;

	struct error err = save(registration->control, node);

	pthread_mutex_lock(&registration->mutex);
	registration->queue.at[registration->decided++].err = err;
	pthread_mutex_unlock(&registration->mutex);
	router_wake(registration->router);
	return JOB_AGAIN;
}

struct node_registration *node_registration_create(
	struct control *control, struct router *router, struct worker *jobs)
{
	struct node_registration *registration = xcalloc(1, sizeof *registration);

	registration->control = control;
	registration->router = router;
	pthread_mutex_init(&registration->mutex, NULL);
	job_start(&registration->job, jobs, decide_next, registration);
	return registration;
}

void node_registration_destroy(struct node_registration *registration)
{
	if (!registration)
		return;
	job_stop(&registration->job);
	for (size_t i = 0; i < registration->queue.count; i++)
		resource_release(registration->queue.at[i].node);
	free(registration->queue.at);
	free(registration);
}

void node_registration_apply(struct node_registration *registration, const struct sender *sender,
	const struct resource *node, unsigned codecs)
{
	bool open = false;

	pthread_mutex_lock(&registration->mutex);
	for (size_t i = 0; i < registration->queue.count; i++)
		open |= strcmp(registration->queue.at[i].node->name, node->name) == 0;
	if (!open) {
		registration->queue.at = xrealloc(registration->queue.at,
			registration->queue.count + 1, sizeof(struct application));
		registration->queue.at[registration->queue.count++] = (struct application){
			.sender = *sender, .node = resource_hold(node), .codecs = codecs
		};
		job_wake(&registration->job);
	}
	pthread_mutex_unlock(&registration->mutex);
}

bool node_registration_take(struct node_registration *registration, struct application *application)
{
	pthread_mutex_lock(&registration->mutex);

	bool found = registration->decided > 0;

	if (found) {
		*application = registration->queue.at[0];
		registration->decided--;
		memmove(registration->queue.at, registration->queue.at + 1,
			--registration->queue.count * sizeof *application);
	}
	pthread_mutex_unlock(&registration->mutex);
	return found;
}
