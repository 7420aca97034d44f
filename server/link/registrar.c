#include "server/link/registrar.h"

#include <stdlib.h>
#include <string.h>

#include "server/link/admission.h"

struct registrar {
	struct control *control;
	struct router *router;
	pthread_t thread;

	pthread_mutex_t mutex;
	pthread_cond_t work;
	LIST_OF(struct application) queue; /* the first `decided` of them wait to be taken */
	size_t decided;
	bool stopping;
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

static void *run(void *context)
{
	struct registrar *registrar = context;

	pthread_mutex_lock(&registrar->mutex);
	while (!registrar->stopping) {
		if (registrar->decided == registrar->queue.count) {
			pthread_cond_wait(&registrar->work, &registrar->mutex);
			continue;
		}

		const struct resource *node = registrar->queue.at[registrar->decided].node;

		pthread_mutex_unlock(&registrar->mutex);

		struct error err = save(registrar->control, node);

		pthread_mutex_lock(&registrar->mutex);
		registrar->queue.at[registrar->decided++].err = err;
		router_wake(registrar->router);
	}
	pthread_mutex_unlock(&registrar->mutex);
	return NULL;
}

struct registrar *registrar_create(struct control *control, struct router *router)
{
	struct registrar *registrar = xcalloc(1, sizeof *registrar);

	registrar->control = control;
	registrar->router = router;
	pthread_mutex_init(&registrar->mutex, NULL);
	pthread_cond_init(&registrar->work, NULL);
	registrar->thread = xthread("registrar", run, registrar);
	return registrar;
}

void registrar_destroy(struct registrar *registrar)
{
	if (!registrar)
		return;
	pthread_mutex_lock(&registrar->mutex);
	registrar->stopping = true;
	pthread_cond_signal(&registrar->work);
	pthread_mutex_unlock(&registrar->mutex);
	pthread_join(registrar->thread, NULL);

	for (size_t i = 0; i < registrar->queue.count; i++)
		resource_release(registrar->queue.at[i].node);
	free(registrar->queue.at);
	free(registrar);
}

void registrar_apply(struct registrar *registrar, const struct sender *sender,
	const struct resource *node, unsigned codecs)
{
	bool open = false;

	pthread_mutex_lock(&registrar->mutex);
	for (size_t i = 0; i < registrar->queue.count; i++)
		open |= strcmp(registrar->queue.at[i].node->name, node->name) == 0;
	if (!open) {
		registrar->queue.at = xrealloc(registrar->queue.at, registrar->queue.count + 1,
			sizeof(struct application));
		registrar->queue.at[registrar->queue.count++] = (struct application){
			.sender = *sender, .node = resource_hold(node), .codecs = codecs
		};
		pthread_cond_signal(&registrar->work);
	}
	pthread_mutex_unlock(&registrar->mutex);
}

bool registrar_take(struct registrar *registrar, struct application *application)
{
	pthread_mutex_lock(&registrar->mutex);

	bool found = registrar->decided > 0;

	if (found) {
		*application = registrar->queue.at[0];
		registrar->decided--;
		memmove(registrar->queue.at, registrar->queue.at + 1,
			--registrar->queue.count * sizeof *application);
	}
	pthread_mutex_unlock(&registrar->mutex);
	return found;
}
