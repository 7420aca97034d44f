/* Saves nodes on a thread of its own, so that the link never waits on the disk. */
#pragma once

#include "server/control/control.h"
#include "server/link/router.h"

struct registrar;

struct application {
	struct sender sender;
	const struct resource *node;
	unsigned codecs;
	struct error err; /* ERROR_NONE once the node is saved */
};

/* The router is woken as each application is decided. */
struct registrar *registrar_create(struct control *control, struct router *router);
/* Accepts NULL. */
void registrar_destroy(struct registrar *registrar);

/* Does nothing while an application for that name is open: the node will ask again. */
void registrar_apply(struct registrar *registrar, const struct sender *sender,
	const struct resource *node, unsigned codecs);
/* Takes a decided application, if there is one. The caller holds its node. */
bool registrar_take(struct registrar *registrar, struct application *application);
