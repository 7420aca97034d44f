/* Saves nodes on a worker, so that the link never waits on the disk. */
#pragma once

#include "proto/os/worker.h"
#include "server/control/control.h"
#include "server/link/router.h"

struct node_registration;

struct application {
	struct sender sender;
	const struct resource *node;
	unsigned codecs;
	struct error err; /* ERROR_NONE once the node is saved */
};

/* The router is woken as each application is decided. */
struct node_registration *node_registration_create(
	struct control *control, struct router *router, struct worker *jobs);
/* Accepts NULL. */
void node_registration_destroy(struct node_registration *registration);

/* Does nothing while an application for that name is open: the node will ask again. */
void node_registration_apply(struct node_registration *registration, const struct sender *sender,
	const struct resource *node, unsigned codecs);
/* Takes a decided application, if there is one. The caller holds its node. */
bool node_registration_take(
	struct node_registration *registration, struct application *application);
